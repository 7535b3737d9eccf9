namespace TradingConnectors.Hyperliquid;

/// <summary>The exchange's rule for prices and sizes, which its metadata implies but does not state.</summary>
internal static class TickRules
{
    public static TradingRule Perpetual(string tradingPair, int sizeDecimals) => Create(tradingPair, sizeDecimals, sharedDecimals: 6);

    public static TradingRule Spot(string tradingPair, int sizeDecimals) => Create(tradingPair, sizeDecimals, sharedDecimals: 8);

    // A market's size and price share a number of decimals.
    private static TradingRule Create(string tradingPair, int sizeDecimals, int sharedDecimals) => new()
    {
        TradingPair = tradingPair,
        PriceTick = Unit(Math.Max(0, sharedDecimals - sizeDecimals)),
        AmountStep = Unit(sizeDecimals),
        MaxPriceDigits = 5,
        MinNotional = 10,
    };

    private static decimal Unit(int decimals) => new(1, 0, 0, isNegative: false, checked((byte)decimals));
}
