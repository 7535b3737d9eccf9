namespace TradingConnectors.Engine;

/// <summary>A cancel. It has an expiry of its own, of the order's kind, which must be no earlier than the order's.</summary>
internal readonly record struct Cancellation(OrderId Id, BlockHeight GoodTilBlock, BlockTime GoodTilBlockTime)
{
    /// <summary>The cancel that expires together with the order.</summary>
    public static Cancellation Of(Order order) => new(order.Id, order.GoodTilBlock, order.GoodTilBlockTime);
}
