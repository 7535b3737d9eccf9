namespace TradingConnectors.Local;

/// <summary>An order's terms, kept apart from <see cref="OrderRequest"/> so that the format does not change with it.</summary>
internal sealed record SavedTerms(
    string Pair,
    Side Side,
    OrderType Type,
    OrderTerm Term,
    decimal Amount,
    bool ReduceOnly,
    decimal? Price = null,
    decimal? MaxSlippage = null,
    TimeSpan? Lifetime = null,
    SavedTrigger? Trigger = null,
    SavedTwap? Twap = null)
{
    public static SavedTerms Of(OrderRequest terms) => new(
        terms.TradingPair,
        terms.Side,
        terms.Type,
        terms.Term,
        terms.Amount,
        terms.ReduceOnly,
        terms.Price,
        terms.MaxSlippage,
        terms.Lifetime,
        terms.Trigger is { } trigger ? new(trigger.Kind, trigger.Price) : null,
        terms.Twap is { Interval: { } interval } twap ? new(twap.Duration, interval) : null);

    public OrderRequest ToRequest() => new()
    {
        TradingPair = Pair,
        Side = Side,
        Type = Type,
        Term = Term,
        Amount = Amount,
        ReduceOnly = ReduceOnly,
        Price = Price,
        MaxSlippage = MaxSlippage,
        Lifetime = Lifetime,
        Trigger = Trigger is null ? null : new() { Kind = Trigger.Kind, Price = Trigger.Price },
        Twap = Twap is null ? null : new() { Duration = Twap.Duration, Interval = Twap.Interval },
    };
}

internal sealed record SavedTrigger(TriggerKind Kind, decimal Price);

internal sealed record SavedTwap(TimeSpan Duration, TimeSpan Interval);
