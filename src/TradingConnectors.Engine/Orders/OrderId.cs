namespace TradingConnectors.Engine;

/// <summary>Every part counts: one client id on two markets, or of two kinds, names two orders.</summary>
internal readonly record struct OrderId(SubaccountId Subaccount, uint ClientId, OrderKind Kind, MarketId Market)
{
    public static Comparer<OrderId> Order { get; } = Comparer<OrderId>.Create(Compare);

    public bool IsShortTerm => Kind == OrderKind.ShortTerm;

    /// <summary>By owner, subaccount number, client id, market and kind.</summary>
    public static int Compare(OrderId left, OrderId right)
    {
        var bySubaccount = SubaccountId.Compare(left.Subaccount, right.Subaccount);
        return bySubaccount != 0
            ? bySubaccount
            : (left.ClientId, left.Market.Value, left.Kind).CompareTo((right.ClientId, right.Market.Value, right.Kind));
    }
}
