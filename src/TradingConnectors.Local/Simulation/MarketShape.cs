namespace TradingConnectors.Local;

/// <summary>How a simulated market quotes and takes, on every exchange. Distances are fractions of the price, and values are in USDC.</summary>
internal static class MarketShape
{
    public const int Levels = 10;
    public const decimal TakerReach = 0.0015m;

    private const decimal HalfSpread = 0.0004m;
    private const decimal LevelGap = 0.0002m;

    public static decimal DistanceOf(int level) => HalfSpread + (level * LevelGap);

    public static int QuoteValue(Random random, int level) => (level + 1) * random.Next(5_000, 15_000);

    public static int TakerValue(Random random) => random.Next(10) == 0 ? random.Next(1_000, 20_000) : random.Next(100, 400);
}
