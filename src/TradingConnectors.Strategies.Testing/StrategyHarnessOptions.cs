using TradingConnectors.Local;

namespace TradingConnectors.Strategies.Testing;

/// <summary>Settings of a <see cref="StrategyHarness{TStrategy}"/>.</summary>
public sealed class StrategyHarnessOptions
{
    /// <summary>The names of the strategy's connectors. Each trades the exchange's account of that name. The default is one, <c>local</c>.</summary>
    public IReadOnlyList<string> Connectors { get; set; } = ["local"];

    /// <summary>Changes the options of each new connector, such as its risk limits. Its name and a journal in memory are already set.</summary>
    public Action<ConnectorOptions>? ConfigureConnector { get; set; }

    /// <summary>Changes the exchange's options, such as its fees. The harness keeps its own clock and blocks, and leaves the simulated market off.</summary>
    public Action<LocalExchangeOptions>? ConfigureExchange { get; set; }

    /// <summary>Changes the options of each run of the strategy.</summary>
    public Action<StrategyOptions>? ConfigureStrategy { get; set; }

    /// <summary>The faults between the connectors and the exchange. The default is none.</summary>
    public FaultPlan? Faults { get; set; }

    /// <summary>Where the clock starts. The default is midnight UTC on 1 January 2026.</summary>
    public DateTimeOffset StartTime { get; set; } = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);
}
