namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The leverage that a position may have: the highest, and from some value on a lower one.</summary>
internal sealed record MarginTable(int Id, int MaxLeverage, (decimal Value, int MaxLeverage)? UpperTier)
{
    /// <summary>A lower id is the leverage of a table with one tier, which the exchange does not list.</summary>
    public bool IsListed => Id >= 50;

    private decimal FirstRate => 1m / (2 * MaxLeverage);

    /// <summary>The tables of SOL, ETH and BTC serve every market with their leverage.</summary>
    public static MarginTable For(int maxLeverage) => maxLeverage switch
    {
        20 => new(54, 20, (70_000_000m, 10)),
        25 => new(55, 25, (100_000_000m, 15)),
        40 => new(56, 40, (150_000_000m, 20)),
        _ => new(maxLeverage, maxLeverage, null),
    };

    public bool Allows(decimal value, int leverage) => UpperTier is not { } tier || value < tier.Value || leverage <= tier.MaxLeverage;

    /// <summary>
    /// The terms for a position of some value, whose maintenance margin is that value times the rate, less the deduction. The rate is half of
    /// the initial margin at the tier's highest leverage, and the deduction makes the tiers meet at their bound.
    /// </summary>
    public (decimal Rate, decimal Deduction) MaintenanceAt(decimal value)
    {
        if (UpperTier is not { } tier || value < tier.Value)
        {
            return (FirstRate, 0);
        }

        var rate = 1m / (2 * tier.MaxLeverage);
        return (rate, tier.Value * (rate - FirstRate));
    }
}
