namespace TradingConnectors.Soak;

/// <summary>
/// One of the sandbox's default markets. Each order of a bot has an amount of its own, and orders placed elsewhere have
/// smaller ones, so the ledger can tell which placement an order came from without trusting any id.
/// </summary>
internal sealed record SoakMarket(string Pair, decimal Price, decimal Step)
{
    private static readonly SoakMarket[] OnHyperliquid =
        [new("ETH-USD", 3_000, 0.0001m), new("BTC-USD", 60_000, 0.00001m), new("SOL-USD", 150, 0.01m), new("PURR/USDC", 0.2m, 1), new("xyz:TSLA-USD", 400, 0.001m)];

    private static readonly SoakMarket[] OnDydx = [new("ETH-USD", 3_000, 0.001m), new("BTC-USD", 60_000, 0.0001m), new("SOL-USD", 150, 0.1m)];

    public bool IsSpot => Pair.Contains('/', StringComparison.Ordinal);

    public static SoakMarket[] On(VenueName venue) => venue == VenueName.Hyperliquid ? OnHyperliquid : OnDydx;

    /// <summary>The market whose book and prices the bots watch.</summary>
    public static SoakMarket WatchedOn(VenueName venue) => On(venue)[0];

    /// <summary>From about 300 USD, and a few more with each order, so that later ones fill in many parts. A small account's grow as slowly as they can.</summary>
    public decimal OwnAmount(int serial, bool isAccountSmall) => Worth(300) + (serial * (isAccountSmall ? Step : Worth(3)));

    public decimal AmountElsewhere(Random random) => Worth(random.Next(20, 250));

    public decimal Near(Random random, int basisPoints) => Price * (10_000 + random.Next(-basisPoints, basisPoints + 1)) / 10_000;

    private decimal Worth(decimal dollars) => Step * decimal.Ceiling(dollars / Price / Step);
}
