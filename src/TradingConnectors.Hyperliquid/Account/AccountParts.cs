namespace TradingConnectors.Hyperliquid;

/// <summary>What the venue knows of its account, which orders, queries and the stream all need and add to.</summary>
internal sealed record AccountParts(string User, string CloidPrefix, MarketDirectory Markets, Holdings Holdings, AccountLimits Limits, TriggerIds Triggers, TwapQueries Twaps)
{
    public NewHoldings NewHoldings { get; } = new(Markets);
}
