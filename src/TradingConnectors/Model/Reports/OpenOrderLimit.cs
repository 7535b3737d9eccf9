namespace TradingConnectors.Venues;

/// <summary>The exchange's limit on the orders that an account has open. Orders that end as soon as they arrive do not count.</summary>
public sealed record OpenOrderLimit
{
    /// <summary>How many orders may be open at once.</summary>
    public required int Count { get; init; }

    /// <summary>If short-term orders do not count either: the longest lifetime with which <see cref="OrderTerm.Automatic"/> means short-term.</summary>
    public TimeSpan? ShortTermLifetime { get; init; }

    internal bool Counts(OrderRequest terms) => !terms.StartsAtOnce || !(terms.NeverRests || IsShortTerm(terms));

    private bool IsShortTerm(OrderRequest terms) =>
        ShortTermLifetime is { } longest && (terms.Term == OrderTerm.ShortTerm || (terms.Term == OrderTerm.Automatic && terms.Lifetime <= longest));
}
