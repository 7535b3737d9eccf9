using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>What Hyperliquid could never take.</summary>
internal static class OrderChecks
{
    private static readonly TimeSpan ShortestTwap = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan LongestTwap = TimeSpan.FromDays(7);

    public static Refusal? Check(OrderRequest request) => Unsupported(request) is { } message ? new Refusal(EndReason.Unsupported, message) : null;

    private static string? Unsupported(OrderRequest request) => request switch
    {
        { ReduceOnly: true } when MarketNames.IsSpot(request.TradingPair) => "A spot market has no position, so its orders cannot be reduce-only.",
        { Trigger: not null, Type: not (OrderType.Limit or OrderType.Market) } => "On Hyperliquid an order with a trigger is a limit or a market order.",
        { Twap: not null, Type: not OrderType.Market } => "Hyperliquid's TWAP has no limit price: make it a market order, with a MaxSlippage of 0.03.",
        { Twap.Interval: not null } => "Hyperliquid spaces a TWAP's slices itself, at least 30 seconds apart: leave Interval out.",
        { Twap: not null, MaxSlippage: < TwapTranslator.Slippage } =>
            "Hyperliquid lets each slice of a TWAP slip by 3%, and takes no tighter bound: set the order's MaxSlippage to 0.03 to accept that.",
        { Twap.Duration: var duration } when duration < ShortestTwap || duration > LongestTwap || duration.Ticks % TimeSpan.TicksPerMinute != 0 =>
            "On Hyperliquid a TWAP lasts a whole number of minutes, from 5 minutes to 7 days.",
        _ => null,
    };
}
