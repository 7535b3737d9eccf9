namespace TradingConnectors;

/// <summary>Where an order stands. <see cref="Filled"/>, <see cref="Cancelled"/> and <see cref="Failed"/> are final. Later versions may add values.</summary>
public enum OrderState
{
    /// <summary>Tracked, and waiting to be sent.</summary>
    PendingCreate,

    /// <summary>Sent, and not yet acknowledged.</summary>
    PendingSubmit,

    /// <summary>Accepted by the exchange, with nothing executed.</summary>
    Open,

    /// <summary>Accepted by the exchange, with a part executed.</summary>
    PartiallyFilled,

    /// <summary>A cancel was asked for. The order can still fill.</summary>
    PendingCancel,

    /// <summary>The whole amount executed.</summary>
    Filled,

    /// <summary>It reached the exchange and ended before the whole amount executed.</summary>
    Cancelled,

    /// <summary>Nothing executed and nothing can.</summary>
    Failed,
}
