namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Keeps an order's place on the book, its hold on funds, its relatives and its record in step.</summary>
internal sealed class OrderLedger(ExchangeState state)
{
    public static void Rest(Order order)
    {
        order.Market.Book.Add(order);
        Reserve(order, order.Remaining);
    }

    /// <summary>Follows a fill of a resting order.</summary>
    public static void Shrink(Order order, decimal filled)
    {
        order.Market.Book.Resize(order);
        Reserve(order, -filled);
    }

    public void Report(OrderRow row)
    {
        if (row.Order.IsReported)
        {
            row.Order.Owner.Orders.Record(row);
            state.Events.Add(new OrderChanged(row));
        }
    }

    public void Arm(Order order)
    {
        order.Market.Triggers.Add(order.Id, order);
        order.Parent?.Children.Add(order);
        order.Siblings?.Add(order);
        Report(order.ToRow(Statuses.Open, state.Now));
    }

    /// <summary>Ends an order, unless it has ended.</summary>
    public void End(Order order, string status)
    {
        if (order.HasEnded)
        {
            return;
        }

        if (order.Market.Book.Holds(order))
        {
            order.Market.Book.Remove(order);
            Reserve(order, -order.Remaining);
        }

        order.HasEnded = true;
        order.Market.Triggers.Remove(order.Id);
        Report(order.ToRow(status, state.Now));
        UpdateLinkedOrders(order, status == Statuses.Filled);
    }

    public void EndAll(IEnumerable<Order> orders, string status)
    {
        // Newest first, so that an entry's exits get this status too and not the one for a cancelled entry.
        foreach (var order in orders.Reverse().ToList())
        {
            End(order, status);
        }
    }

    private static void Reserve(Order order, decimal size)
    {
        var (owner, market) = (order.Owner, order.Market);
        if (owner.IsHouse || order.Terms.ReduceOnly)
        {
            return;
        }

        if (market.IsSpot)
        {
            owner.Spot(order.IsBuy ? market.Quote : market.Base).Hold += order.IsBuy ? size * order.Limit : size;
        }
        else if (order.IsBuy)
        {
            owner.Position(market).Bids += size;
        }
        else
        {
            owner.Position(market).Asks += size;
        }
    }

    private void UpdateLinkedOrders(Order order, bool hasFilled)
    {
        order.Parent?.Children.Remove(order);
        order.Siblings?.Remove(order);
        if (hasFilled)
        {
            order.Children.ForEach(child => child.Parent = null);
            order.Children.Clear();
            EndAll(order.Siblings ?? [], Statuses.SiblingFilledCanceled);
        }
        else if (order.Children.Count > 0)
        {
            EndAll(order.Children, Statuses.Canceled);
        }
    }
}
