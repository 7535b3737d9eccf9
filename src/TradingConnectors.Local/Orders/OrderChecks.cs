using System.Globalization;
using TradingConnectors.Engine;
using TradingConnectors.Venues;
using static TradingConnectors.Dydx.DydxOrderRules;

namespace TradingConnectors.Local;

/// <summary>Says why the chain could never take an order, without looking at its state.</summary>
internal static class OrderChecks
{
    public static Refusal? Check(OrderRequest request, LocalMarket market, TimeSpan blockInterval)
    {
        if (IsRestingReduceOnly(request))
        {
            return new(EndReason.Unsupported, $"The local exchange cannot take the order: {ChainError.ReduceOnlyDisabled}.");
        }

        var window = blockInterval * ChainLimits.ShortBlockWindow;
        if (OutlivesShortTermWindow(request, window))
        {
            return Invalid($"The lifetime is beyond the short-term window of {ChainLimits.ShortBlockWindow} blocks, {window.TotalSeconds} seconds; shorten it, or make the order long-term.");
        }

        return CheckFits("amount", request.Amount, market.MaxAmount)
            ?? CheckFits("price", request.Price, market.MaxPrice)
            ?? CheckFits("trigger price", request.Trigger?.Price, market.MaxPrice)
            ?? (request.Twap is { } twap ? RefuseTwap(twap.Duration, twap.Interval ?? DefaultTwapInterval, request.Amount, market.Rule) : null);
    }

    private static Refusal? RefuseTwap(TimeSpan duration, TimeSpan interval, decimal amount, TradingRule rule) => CheckTwap(duration, interval, amount / rule.AmountStep) switch
    {
        TwapFault.Duration => Invalid($"A TWAP's duration must be from 5 minutes to 24 hours, not {duration.TotalSeconds} seconds."),
        TwapFault.Interval => Invalid($"A TWAP's interval must be whole seconds from 30 to 3,600, not {interval.TotalSeconds}."),
        TwapFault.UnevenLegs => Invalid($"A TWAP's duration must be a multiple of its interval, and {duration.TotalSeconds} seconds is not one of {interval.TotalSeconds}."),
        TwapFault.LegBelowStep when duration.Ticks / interval.Ticks is var legs =>
            Refuse(EndReason.BelowMinimum, $"Each leg of a TWAP needs at least one step, so {legs} legs on {rule.TradingPair} need {legs * rule.AmountStep:G29}."),
        _ => null,
    };

    private static Refusal? CheckFits(string name, decimal? value, decimal max) =>
        value > max ? Invalid($"The {name} is over {max}, the most that the chain's 64-bit units hold.") : null;

    private static Refusal Invalid(FormattableString rule) => Refuse(EndReason.InvalidOrder, rule);

    private static Refusal Refuse(EndReason reason, FormattableString rule) => new(reason, rule.ToString(CultureInfo.InvariantCulture));
}
