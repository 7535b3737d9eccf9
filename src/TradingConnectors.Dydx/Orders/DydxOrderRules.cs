namespace TradingConnectors.Dydx;

/// <summary>
/// The order rules of the dYdX chain that need no state. The local exchange follows them too, and compiles this same
/// file, because neither package depends on the other. Each words its own refusals.
/// </summary>
internal static class DydxOrderRules
{
    public static readonly TimeSpan DefaultTwapInterval = TimeSpan.FromSeconds(30);

    public enum TwapFault
    {
        None,
        Duration,
        Interval,
        UnevenLegs,
        LegBelowStep,
    }

    /// <summary>The chain takes reduce-only only on orders that never rest on the book.</summary>
    public static bool IsRestingReduceOnly(OrderRequest request) => request is { ReduceOnly: true, Twap: null, Type: OrderType.Limit or OrderType.PostOnly };

    public static bool OutlivesShortTermWindow(OrderRequest request, TimeSpan window) => request.Term == OrderTerm.ShortTerm && request.Lifetime > window;

    /// <summary>The first rule that a TWAP breaks, given its amount as a number of the market's steps.</summary>
    public static TwapFault CheckTwap(TimeSpan duration, TimeSpan interval, decimal steps) => (duration.TotalSeconds, interval.TotalSeconds) switch
    {
        ( < 300 or > 86_400, _) => TwapFault.Duration,
        (_, < 30 or > 3600) => TwapFault.Interval,
        _ when interval.Ticks % TimeSpan.TicksPerSecond != 0 => TwapFault.Interval,
        _ when duration.Ticks % interval.Ticks != 0 => TwapFault.UnevenLegs,
        _ when steps < duration.Ticks / interval.Ticks => TwapFault.LegBelowStep,
        _ => TwapFault.None,
    };
}
