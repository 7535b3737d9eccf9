using System.Globalization;
using TradingConnectors.Venues;
using static TradingConnectors.Dydx.DydxOrderRules;

namespace TradingConnectors.Dydx;

/// <summary>Says why the chain could never take an order, without I/O.</summary>
internal static class OrderChecks
{
    public static Refusal? Check(OrderRequest request, MarketUnits units, TimeSpan shortTermWindow) => request switch
    {
        _ when IsRestingReduceOnly(request) =>
            Refuse(EndReason.Unsupported, $"dYdX takes reduce-only on orders that never rest: make it a market or an immediate-or-cancel order."),
        _ when OutlivesShortTermWindow(request, shortTermWindow) =>
            Refuse(EndReason.InvalidOrder, $"A short-term order lives for at most {shortTermWindow.TotalSeconds:0.###} seconds at the present pace of blocks."),
        _ when !units.Holds(request.Amount, Math.Max(request.Price ?? 0, request.Trigger?.Price ?? 0)) =>
            Refuse(EndReason.InvalidOrder, $"The amount or a price is more than the chain's 64-bit units hold on {request.TradingPair}."),
        { Twap: { } twap } => RefuseTwap(twap.Duration, twap.Interval ?? DefaultTwapInterval, request.Amount / units.Step),
        _ => null,
    };

    private static Refusal? RefuseTwap(TimeSpan duration, TimeSpan interval, decimal steps) => CheckTwap(duration, interval, steps) switch
    {
        TwapFault.Duration => Refuse(EndReason.InvalidOrder, $"On dYdX a TWAP lasts from 5 minutes to 24 hours, not {duration.TotalSeconds} seconds."),
        TwapFault.Interval => Refuse(EndReason.InvalidOrder, $"On dYdX a TWAP's interval is whole seconds from 30 to 3,600, not {interval.TotalSeconds}."),
        TwapFault.UnevenLegs =>
            Refuse(EndReason.InvalidOrder, $"On dYdX a TWAP's duration is a multiple of its interval, and {duration.TotalSeconds} seconds is not one of {interval.TotalSeconds}."),
        TwapFault.LegBelowStep =>
            Refuse(EndReason.BelowMinimum, $"Each of the TWAP's {duration / interval} legs needs at least one step of the market, and the amount has {steps:G29}."),
        _ => null,
    };

    private static Refusal Refuse(EndReason reason, FormattableString rule) => new(reason, rule.ToString(CultureInfo.InvariantCulture));
}
