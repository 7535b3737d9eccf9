using Snippets;
using TradingConnectors.Dydx;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sandbox;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Examples.Tests;

/// <summary>A sandbox with a state file, a bot with a journal on each of its exchanges, and a counterparty. Their clock starts at a fixed date.</summary>
internal sealed class TradingDesk : IAsyncDisposable
{
    // No other test uses these accounts, whose nonces follow this clock.
    private const int BotAccount = 6;
    private const int OtherAccount = 7;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Stack<IAsyncDisposable> _running = [];
    private readonly TemporaryFolder _folder;
    private readonly SandboxServer _sandbox;
    private readonly TimeProvider _time;

    private TradingDesk(TemporaryFolder folder, SandboxServer sandbox, TimeProvider time)
    {
        (_folder, _sandbox, _time) = (folder, sandbox, time);
        _running.Push(sandbox);
    }

    public static async Task<TradingDesk> OpenAsync(TemporaryFolder folder, int hour)
    {
        var time = new ShiftedTime(new DateTimeOffset(2026, 1, 1, hour, 10, 0, TimeSpan.Zero) - DateTimeOffset.UtcNow);
        var options = new SandboxOptions
        {
            StateFile = folder.PathOf("sandbox.json"),
            TimeProvider = time,
            SimulatedMarket = false,
            RateLimits = false,
            Accounts = [.. Enumerable.Repeat(new SandboxAccount(), OtherAccount + 1)],
        };
        return new(folder, await SandboxServer.StartAsync(options, TestContext.Current.CancellationToken), time);
    }

    public Task<Connector> StartBotAsync(string exchange) => StartAsync(exchange, BotAccount, new SqliteJournal(_folder.PathOf($"{exchange}.db")));

    public Task<Connector> StartCounterpartyAsync(string exchange) => StartAsync(exchange, OtherAccount, journal: null);

    public async ValueTask DisposeAsync()
    {
        while (_running.TryPop(out var part))
        {
            await part.DisposeAsync();
        }
    }

    private async Task<Connector> StartAsync(string exchange, int account, Journal? journal)
    {
        Venue venue = exchange == "dydx" ? OnDydx(account) : OnHyperliquid(account);
        var connector = new Connector(venue, new() { Journal = journal, AttemptTimeout = Patience, MaxQueueTime = Patience, CancelOnStop = false });
        _running.Push(connector);
        await connector.StartAsync(TestContext.Current.CancellationToken);
        return connector;
    }

    private HyperliquidVenue OnHyperliquid(int account) => new(new()
    {
        Url = _sandbox.Hyperliquid.Url,
        PrivateKey = _sandbox.Hyperliquid.Accounts[account].PrivateKey,
        TimeProvider = _time,
        RequestWeightPerMinute = null,
        SubscribeTimeout = Patience,
    });

    private DydxVenue OnDydx(int account)
    {
        var options = DydxManual.OptionsFor(_sandbox);
        (options.Mnemonic, options.TimeProvider, options.RateLimits, options.SubscribeTimeout) = (_sandbox.Dydx.Accounts[account].Mnemonic, _time, null, Patience);
        return new(options);
    }

    private sealed class ShiftedTime(TimeSpan shift) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + shift;
    }
}
