namespace TradingConnectors.Engine;

/// <summary>How many orders a subaccount may store, and how fast an owner may send. An empty list sets no limit.</summary>
internal sealed record OrderLimits
{
    public IReadOnlyList<EquityTier> EquityTiers { get; init; } = [];

    /// <summary>A short-term placement or cancel weighs 1, and a batch cancel 2.</summary>
    public IReadOnlyList<RateRule> ShortTermRate { get; init; } = [];

    /// <summary>A stateful placement weighs 1, and its cancel nothing.</summary>
    public IReadOnlyList<RateRule> StatefulRate { get; init; } = [];

    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public void Validate()
    {
        Require.That(EquityTiers.All(tier => tier.Limit >= 0), "An equity tier", "a limit of zero or more");
        Require.That(ShortTermRate.Concat(StatefulRate).All(rule => rule is { Blocks: > 0, Limit: >= 0 }), "A rate limit", "at least one block and a limit of zero or more");
    }

    /// <summary>The limit of the highest tier that the collateral reaches, and zero below the lowest.</summary>
    public long StoredOrdersAllowed(ExactInt netCollateral)
    {
        EquityTier? reached = null;
        foreach (var tier in EquityTiers)
        {
            if (tier.NetCollateral <= netCollateral && (reached is null || tier.NetCollateral >= reached.Value.NetCollateral))
            {
                reached = tier;
            }
        }

        return reached?.Limit ?? 0;
    }
}

/// <summary>A subaccount with this much net collateral, in quote quantums, may store this many orders over all markets.</summary>
internal readonly record struct EquityTier(ExactInt NetCollateral, long Limit);

/// <summary>The most weight that one owner may submit within this many blocks.</summary>
internal readonly record struct RateRule(long Blocks, long Limit);
