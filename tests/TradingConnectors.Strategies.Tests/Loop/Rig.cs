using TradingConnectors.Local;
using TradingConnectors.Testing;

namespace TradingConnectors.Strategies.Tests;

/// <summary>A harness whose journals a test can fill, stall and read, and whose strategy it can replace between runs.</summary>
internal sealed class Rig : IDisposable
{
    public Rig(params string[] connectors)
    {
        string[] names = connectors.Length > 0 ? connectors : ["local"];
        Journals = names.ToDictionary(name => name, MemoryJournal? (_) => new MemoryJournal());
        Test = new(() => Next!, new StrategyHarnessOptions
        {
            Connectors = names,
            Faults = Faults,
            ConfigureConnector = options =>
            {
                options.Journal = Journals[options.Name!];
                ConfigureConnector?.Invoke(options);
            },
            ConfigureStrategy = options =>
            {
                options.Name = "probe";
                ConfigureStrategy?.Invoke(options);
            },
        });
    }

    public StrategyHarness<Strategy> Test { get; }

    public FaultPlan Faults { get; } = new(seed: 1);

    public Dictionary<string, MemoryJournal?> Journals { get; }

    public Action<ConnectorOptions>? ConfigureConnector { get; set; }

    public Action<StrategyOptions>? ConfigureStrategy { get; set; }

    /// <summary>The checkpoint as the latest connector has it.</summary>
    public string? Checkpoint => Test.Connector.SavedState.Get("strategy/probe");

    private Strategy? Next { get; set; }

    public T Start<T>(T strategy)
        where T : Strategy
    {
        Next = strategy;
        Test.Start();
        return strategy;
    }

    /// <summary>Kills the bot. The disks work again afterwards.</summary>
    public void Crash()
    {
        Test.Crash();
        foreach (var journal in Journals.Values.OfType<MemoryJournal>())
        {
            journal.Crash();
            journal.IsFull = false;
            journal.BeforeCommit = () => Task.CompletedTask;
        }
    }

    /// <summary>No commit ends from now on.</summary>
    public void Stall(string name) => Journals[name]!.BeforeCommit = () => new TaskCompletionSource().Task;

    public decimal Position(string account) => Test.Exchange.GetPosition(account, Probe.Eth).Amount;

    public int OrdersOnExchange(string account) => Test.Exchange.GetOpenOrderIds(account).Count;

    public void Dispose() => Test.Dispose();
}
