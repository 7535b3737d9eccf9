namespace TradingConnectors.Dydx;

/// <summary>The chain's order flags.</summary>
internal enum OrderKind : uint
{
    ShortTerm = 0,
    Conditional = 32,
    LongTerm = 64,
    Twap = 128,

    /// <summary>One leg of a TWAP, which the chain places itself.</summary>
    TwapLeg = 256,
}

/// <summary>What names an order within a subaccount. The same client id under other flags or on another market is another order.</summary>
internal readonly record struct OrderKey(uint ClientId, uint ClobPairId, OrderKind Kind)
{
    public bool IsShortTerm => Kind == OrderKind.ShortTerm;
}
