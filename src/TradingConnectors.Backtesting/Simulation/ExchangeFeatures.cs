using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>What a preset's exchange can do, so that an order which it would refuse fails in a backtest too.</summary>
internal sealed class ExchangeFeatures
{
    /// <summary>The time between a TWAP's legs, unless the order names another.</summary>
    public static readonly TimeSpan TwapInterval = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan ShortestTwap = TimeSpan.FromMinutes(5);

    public static ExchangeFeatures All { get; } = new() { ReplacesOrders = true, AttachesExits = true, ExpiresOrders = true, MaxBatchSize = 100, FindObstacle = OnAny };

    public static ExchangeFeatures Hyperliquid { get; } = new()
    {
        ReplacesOrders = true,
        ReplacesAsPostOnly = true,
        AttachesExits = true,
        MaxBatchSize = 39,
        FundingPeriod = TimeSpan.FromHours(1),
        FindObstacle = OnHyperliquid,
    };

    public static ExchangeFeatures Dydx { get; } = new() { ExpiresOrders = true, MaxBatchSize = 100, FundingPeriod = TimeSpan.FromHours(1), FindObstacle = OnDydx };

    public bool ReplacesOrders { get; private init; }

    public bool ReplacesAsPostOnly { get; private init; }

    public bool AttachesExits { get; private init; }

    public bool ExpiresOrders { get; private init; }

    public int MaxBatchSize { get; private init; }

    /// <summary>What prices state until the data has shown two payments.</summary>
    public TimeSpan? FundingPeriod { get; private init; }

    private Func<OrderRequest, string?> FindObstacle { get; init; } = OnAny;

    public Refusal? Check(OrderRequest request) => FindObstacle(request) is { } message ? new Refusal(EndReason.Unsupported, message) : null;

    private static string? OnAny(OrderRequest request) => request switch
    {
        { ReduceOnly: true } when SpotPairs.IsSpot(request.TradingPair) => "A spot market has no position, so its orders cannot be reduce-only.",
        { Twap.Interval: { } interval } when interval < TimeSpan.FromSeconds(1) => "The legs of a TWAP are at least a second apart.",
        _ => null,
    };

    private static string? OnHyperliquid(OrderRequest request) => request switch
    {
        { Trigger: not null, Type: not (OrderType.Limit or OrderType.Market) } => "On Hyperliquid an order with a trigger is a limit or a market order.",
        { Twap: { } twap } when request is not { Type: OrderType.Market, MaxSlippage: >= 0.03m } || twap.Interval is not null =>
            "On Hyperliquid a TWAP is a market order with a MaxSlippage of at least 0.03, and no Interval.",
        { Twap.Duration: var duration } when duration < ShortestTwap || duration > TimeSpan.FromDays(7) || duration.Ticks % TimeSpan.TicksPerMinute != 0 =>
            "On Hyperliquid a TWAP lasts a whole number of minutes, from 5 minutes to 7 days.",
        _ => OnAny(request),
    };

    private static string? OnDydx(OrderRequest request) => request switch
    {
        _ when SpotPairs.IsSpot(request.TradingPair) => "dYdX has no spot markets.",
        { ReduceOnly: true, NeverRests: false, Twap: null } => "dYdX takes reduce-only on orders that never rest: make it a market or an immediate-or-cancel order.",
        { Twap.Duration: var duration } when duration < ShortestTwap || duration > TimeSpan.FromDays(1) => "On dYdX a TWAP lasts from 5 minutes to 24 hours.",
        { Twap: { } twap } when (twap.Interval ?? TwapInterval) is var interval && (interval < TwapInterval || interval > TimeSpan.FromHours(1) || twap.Duration.Ticks % interval.Ticks != 0) =>
            "On dYdX a TWAP's interval is from 30 seconds to an hour, and divides its duration.",
        _ => null,
    };
}
