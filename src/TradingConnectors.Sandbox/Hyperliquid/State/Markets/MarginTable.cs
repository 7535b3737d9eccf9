namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The leverage that a position may have: the highest, and from some value on a lower one.</summary>
internal sealed record MarginTable(int Id, int MaxLeverage, (decimal Value, int MaxLeverage)? UpperTier)
{
    /// <summary>A lower id is the leverage of a table with one tier, which the exchange does not list.</summary>
    public bool IsListed => Id >= 50;

    public decimal MaintenanceRate => 1m / (2 * MaxLeverage);

    /// <summary>The tables of SOL, ETH and BTC serve every market with their leverage.</summary>
    public static MarginTable For(int maxLeverage) => maxLeverage switch
    {
        20 => new(54, 20, (70_000_000m, 10)),
        25 => new(55, 25, (100_000_000m, 15)),
        40 => new(56, 40, (150_000_000m, 20)),
        _ => new(maxLeverage, maxLeverage, null),
    };

    public bool Allows(decimal value, int leverage) => UpperTier is not { } tier || value < tier.Value || leverage <= tier.MaxLeverage;
}
