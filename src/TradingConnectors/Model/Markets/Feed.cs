namespace TradingConnectors;

/// <summary>One source of data that can go stale: a pair's book, a pair's prices, or the account's balances.</summary>
public sealed record Feed
{
    internal Feed(MarketDataKind kind, string? tradingPair)
    {
        Kind = kind;
        TradingPair = tradingPair;
    }

    /// <summary>What it delivers.</summary>
    public MarketDataKind Kind { get; }

    /// <summary>The market; null for the balances.</summary>
    public string? TradingPair { get; }

    /// <summary>Words such as "the book of BTC-USD".</summary>
    public override string ToString() => Kind switch
    {
        MarketDataKind.OrderBook => $"the book of {TradingPair}",
        MarketDataKind.Prices => $"the prices of {TradingPair}",
        _ => "the balances",
    };
}
