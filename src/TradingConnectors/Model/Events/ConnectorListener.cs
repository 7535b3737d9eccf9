namespace TradingConnectors;

/// <summary>
/// Callbacks for a strategy: override those you need. They run one at a time, in sequence, on a background thread,
/// and may call the connector. One that throws is logged, and the next event is delivered as usual.
/// </summary>
public abstract class ConnectorListener
{
    /// <summary>Called for every event, before the callback for its kind.</summary>
    protected virtual void OnEvent(ConnectorEvent e)
    {
    }

    /// <summary>The exchange has accepted an order.</summary>
    protected virtual void OnOrderCreated(OrderCreated e)
    {
    }

    /// <summary>An order has traded.</summary>
    protected virtual void OnOrderFilled(OrderFilled e)
    {
    }

    /// <summary>An order's whole amount has executed.</summary>
    protected virtual void OnOrderCompleted(OrderCompleted e)
    {
    }

    /// <summary>An order has ended before its whole amount executed.</summary>
    protected virtual void OnOrderCancelled(OrderCancelled e)
    {
    }

    /// <summary>An order executed nothing and never will.</summary>
    protected virtual void OnOrderFailed(OrderFailed e)
    {
    }

    /// <summary>The listener fell too far behind. This is its last call.</summary>
    protected virtual void OnOverflow(SubscriptionOverflowException overflow)
    {
    }

    internal void Notify(ConnectorEvent e) => OnEvent(e);

    internal void Notify(SubscriptionOverflowException overflow) => OnOverflow(overflow);

    internal void NotifyByKind(ConnectorEvent e)
    {
        switch (e)
        {
            case OrderCreated created:
                OnOrderCreated(created);
                break;
            case OrderFilled filled:
                OnOrderFilled(filled);
                break;
            case OrderCompleted completed:
                OnOrderCompleted(completed);
                break;
            case OrderCancelled cancelled:
                OnOrderCancelled(cancelled);
                break;
            case OrderFailed failed:
                OnOrderFailed(failed);
                break;
        }
    }
}
