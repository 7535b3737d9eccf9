namespace TradingConnectors.Engine;

/// <summary>One message of a transaction: a stateful placement, or else a stateful cancel.</summary>
internal readonly record struct StatefulMessage(Order? Placement, Cancellation Cancel)
{
    public OrderId Id => Placement?.Id ?? Cancel.Id;

    public static StatefulMessage Of(Order placement) => new(placement, default);

    public static StatefulMessage Of(Cancellation cancel) => new(null, cancel);
}
