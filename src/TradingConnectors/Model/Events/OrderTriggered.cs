namespace TradingConnectors;

/// <summary>A stop-loss or take-profit has fired. It is raised once, after <see cref="OrderCreated"/> and before the order's first fill.</summary>
public sealed class OrderTriggered : OrderEvent
{
    internal OrderTriggered(InFlightOrder order)
        : base(order)
    {
    }

    private protected override string JsonType => "ORDER_TRIGGERED";
}
