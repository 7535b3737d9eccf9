using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>What has become of the order under one label. It outlives the engine's memory of the order's id.</summary>
internal sealed class OrderHistory(string label, Order order)
{
    public string Label => label;

    public Order Order => order;

    public OrderStatus Status { get; private set; }

    /// <summary>Null unless the order is removed.</summary>
    public RemovalReason? Reason { get; private set; }

    public Quantums Filled { get; set; }

    public bool IsStored { get; private set; }

    public void Reject()
    {
        Enter(OrderStatus.Rejected);
        Filled = default;
    }

    public void Store()
    {
        IsStored = true;
        Enter(order.Id.Kind == OrderKind.Conditional ? OrderStatus.Untriggered : OrderStatus.Open);
    }

    public void Rest() => Enter(OrderStatus.Open);

    /// <param name="total">All that has filled under the id.</param>
    public void Fill(Quantums total)
    {
        Filled = total;
        Enter(total == order.Size ? OrderStatus.Filled : OrderStatus.Open);
    }

    public void Remove(RemovalReason reason)
    {
        Status = OrderStatus.Removed;
        Reason = reason;
    }

    /// <summary>An order that has already been removed keeps the reason that it went for.</summary>
    public void Delete(RemovalReason? reason)
    {
        IsStored = false;
        if (reason is not { } cause)
        {
            Enter(OrderStatus.Filled);
        }
        else if (Status != OrderStatus.Removed)
        {
            Remove(cause);
        }
    }

    private void Enter(OrderStatus status)
    {
        Status = status;
        Reason = null;
    }
}
