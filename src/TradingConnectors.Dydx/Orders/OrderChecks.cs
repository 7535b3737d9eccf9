using System.Globalization;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Says why the chain could never take an order, without I/O.</summary>
internal static class OrderChecks
{
    public static readonly TimeSpan DefaultTwapInterval = TimeSpan.FromSeconds(30);

    public static Refusal? Check(OrderRequest request, MarketUnits units, TimeSpan shortTermWindow) => request switch
    {
        { ReduceOnly: true, Twap: null, Type: OrderType.Limit or OrderType.PostOnly } =>
            Refuse(EndReason.Unsupported, $"dYdX takes reduce-only on orders that never rest: make it a market or an immediate-or-cancel order."),
        { Term: OrderTerm.ShortTerm } when request.Lifetime > shortTermWindow =>
            Refuse(EndReason.InvalidOrder, $"A short-term order lives for at most {shortTermWindow.TotalSeconds:0.###} seconds at the present pace of blocks."),
        _ when !units.Holds(request.Amount, Math.Max(request.Price ?? 0, request.Trigger?.Price ?? 0)) =>
            Refuse(EndReason.InvalidOrder, $"The amount or a price is more than the chain's 64-bit units hold on {request.TradingPair}."),
        { Twap: { } twap } => CheckTwap(twap.Duration.TotalSeconds, (twap.Interval ?? DefaultTwapInterval).TotalSeconds, request.Amount / units.Step),
        _ => null,
    };

    private static Refusal? CheckTwap(double duration, double interval, decimal steps) => (duration, interval) switch
    {
        ( < 300 or > 86_400, _) => Refuse(EndReason.InvalidOrder, $"On dYdX a TWAP lasts from 5 minutes to 24 hours, not {duration} seconds."),
        _ when interval is < 30 or > 3600 || !double.IsInteger(interval) =>
            Refuse(EndReason.InvalidOrder, $"On dYdX a TWAP's interval is whole seconds from 30 to 3,600, not {interval}."),
        _ when duration % interval != 0 => Refuse(EndReason.InvalidOrder, $"On dYdX a TWAP's duration is a multiple of its interval, and {duration} seconds is not one of {interval}."),
        _ when steps < (decimal)(duration / interval) =>
            Refuse(EndReason.BelowMinimum, $"Each of the TWAP's {duration / interval} legs needs at least one step of the market, and the amount has {steps:G29}."),
        _ => null,
    };

    private static Refusal Refuse(EndReason reason, FormattableString rule) => new(reason, rule.ToString(CultureInfo.InvariantCulture));
}
