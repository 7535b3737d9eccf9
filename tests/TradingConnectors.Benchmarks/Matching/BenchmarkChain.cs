using TradingConnectors.Engine;

namespace TradingConnectors.Benchmarks.Matching;

/// <summary>The chain that the engine's cases run on: a market with BTC-USD's units, funded accounts, fees, funding and liquidation.</summary>
internal static class BenchmarkChain
{
    public const long Deposit = 1_000_000_000_000;
    public const ulong Lot = 1_000_000;
    public const ulong Tick = 100_000;

    public static MarketId Market { get; } = new(0);

    /// <summary>The owners are as long as real addresses, since each message hashes one.</summary>
    public static IReadOnlyList<SubaccountId> Accounts { get; } =
        [.. Enumerable.Range(0, CommandStream.Accounts).Select(number => new SubaccountId(FormattableString.Invariant($"dydx1{number:D38}"), 0))];

    public static Genesis Genesis { get; } = new()
    {
        Time = new(1_800_000_000),
        Fees = new(MakerPpm: 100, TakerPpm: 500),
        Funding = new(),
        Liquidation = new(),
        Subaccounts = [.. Accounts.Select(id => new GenesisSubaccount(id, Deposit, new Dictionary<MarketId, ExactInt>()))],
        Markets =
        [
            new()
            {
                Id = Market,
                AtomicResolution = -10,
                QuantumConversionExponent = -9,
                Step = new(Lot),
                Tick = new(Tick),
                PriceExponent = -5,
                InitialOraclePrice = CommandStream.MiddlePrice * Tick,
                InitialMarginPpm = 20_000,
                MaintenanceFractionPpm = 600_000,
            },
        ],
    };

    /// <summary>The engine as the local exchange runs it.</summary>
    public static MatchingEngine Local(Action<EngineEvent> onEvent) => new(Genesis, onEvent);

    /// <summary>The engine as the sandbox runs it, with a rate limit and the optional events.</summary>
    public static MatchingEngine Sandbox(Action<EngineEvent> onEvent) =>
        new(Genesis with { Limits = new() { ShortTermRate = [new(Blocks: 5, Limit: 2_000)] } }, onEvent, OptionalEvents.All);

    public static Order ToOrder(Command command, OrderKind kind) => new()
    {
        Id = new(Accounts[command.Account], (uint)command.Id, kind, Market),
        Side = command.Side,
        Size = new((ulong)command.Size * Lot),
        Price = new((ulong)command.Price * Tick),
    };
}
