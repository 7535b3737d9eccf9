namespace TradingConnectors.Engine;

/// <summary>Every part counts: one client id on two markets, or of two kinds, names two orders.</summary>
internal readonly record struct OrderId(SubaccountId Subaccount, uint ClientId, OrderKind Kind, MarketId Market)
{
    public bool IsShortTerm => Kind == OrderKind.ShortTerm;
}
