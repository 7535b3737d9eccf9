using System.Globalization;
using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>Says why the chain could never take an order, without looking at its state.</summary>
internal static class OrderChecks
{
    public static readonly TimeSpan DefaultTwapInterval = TimeSpan.FromSeconds(30);

    public static Refusal? Check(OrderRequest request, LocalMarket market, TimeSpan blockInterval)
    {
        if (request is { ReduceOnly: true, Twap: null, Type: OrderType.Limit or OrderType.PostOnly })
        {
            return new(EndReason.Unsupported, $"The local exchange cannot take the order: {ChainError.ReduceOnlyDisabled}.");
        }

        var window = blockInterval * ChainLimits.ShortBlockWindow;
        if (request.Term == OrderTerm.ShortTerm && request.Lifetime > window)
        {
            return Invalid($"The lifetime is beyond the short-term window of {ChainLimits.ShortBlockWindow} blocks, {window.TotalSeconds} seconds; shorten it, or make the order long-term.");
        }

        return CheckFits("amount", request.Amount, market.MaxAmount)
            ?? CheckFits("price", request.Price, market.MaxPrice)
            ?? CheckFits("trigger price", request.Trigger?.Price, market.MaxPrice)
            ?? (request.Twap is { } twap ? CheckTwap(twap.Duration, twap.Interval ?? DefaultTwapInterval, request.Amount, market.Rule) : null);
    }

    private static Refusal? CheckTwap(TimeSpan duration, TimeSpan interval, decimal amount, TradingRule rule)
    {
        if (duration < TimeSpan.FromMinutes(5) || duration > TimeSpan.FromDays(1))
        {
            return Invalid($"A TWAP's duration must be from 5 minutes to 24 hours, not {duration.TotalSeconds} seconds.");
        }

        if (interval < TimeSpan.FromSeconds(30) || interval > TimeSpan.FromHours(1) || interval.Ticks % TimeSpan.TicksPerSecond != 0)
        {
            return Invalid($"A TWAP's interval must be whole seconds from 30 to 3,600, not {interval.TotalSeconds}.");
        }

        var (legs, rest) = Math.DivRem(duration.Ticks, interval.Ticks);
        if (rest != 0)
        {
            return Invalid($"A TWAP's duration must be a multiple of its interval, and {duration.TotalSeconds} seconds is not one of {interval.TotalSeconds}.");
        }

        return amount >= legs * rule.AmountStep
            ? null
            : Refuse(EndReason.BelowMinimum, $"Each leg of a TWAP needs at least one step, so {legs} legs on {rule.TradingPair} need {legs * rule.AmountStep:G29}.");
    }

    private static Refusal? CheckFits(string name, decimal? value, decimal max) =>
        value > max ? Invalid($"The {name} is over {max}, the most that the chain's 64-bit units hold.") : null;

    private static Refusal Invalid(FormattableString rule) => Refuse(EndReason.InvalidOrder, rule);

    private static Refusal Refuse(EndReason reason, FormattableString rule) => new(reason, rule.ToString(CultureInfo.InvariantCulture));
}
