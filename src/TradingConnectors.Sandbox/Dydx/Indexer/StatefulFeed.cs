using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Follows the orders that blocks store. A TWAP's suborders are never stored or announced, but their ends leak out.</summary>
internal sealed class StatefulFeed(IndexerTables tables)
{
    public void Store(Order order, Block block)
    {
        if (order.Parent is null)
        {
            var row = OrderRow.Of(order, tables[order.Id.Market], order.Id.Kind == OrderKind.Conditional ? OrderRow.Untriggered : OrderRow.Open);
            Announce(row with { CreatedAtHeight = block.Height, Updated = block, IsOnChain = true });
        }
    }

    public void Trigger(Order order, Block block) => Announce(RowOf(order) with { Status = OrderRow.Open, Updated = block });

    /// <summary>A restart forgets that the node had dropped an order, and puts it back on the book.</summary>
    public void Rest(Order order)
    {
        if (order.Parent is null && RowOf(order) is { Status: OrderRow.BestEffortCanceled } row)
        {
            Announce(row with { Status = OrderRow.Open });
        }
    }

    /// <summary>The node has dropped an order from its book. A block may never follow suit.</summary>
    public void Drop(Order order, RemovalReason reason)
    {
        if (order.Parent is null)
        {
            var row = tables.Store(RowOf(order) with { Status = OrderRow.BestEffortCanceled });
            tables.Updates.Add(new OrderClosed(row, reason, row.TotalFilled, tables.Latest.Height));
        }
    }

    public void Delete(Order order, RemovalReason? reason, Block block)
    {
        if (order.Parent is { } twap)
        {
            DeleteSuborder(order, twap, reason, block);
            return;
        }

        var row = tables.Store(RowOf(order) with { IsOnChain = false });
        var ranItsCourse = order.Id.Kind == OrderKind.Twap && reason == RemovalReason.Expired;
        if (reason is not { } cause || ranItsCourse)
        {
            return;
        }

        row = tables.Store(row with { Status = OrderRow.Canceled, Updated = block });

        // The indexer stores a removal that has no reason, but will not send it.
        if (cause != RemovalReason.Unspecified)
        {
            tables.Updates.Add(new OrderClosed(row, cause, OptimisticallyFilled: null, tables.Latest.Height));
        }
    }

    private void DeleteSuborder(Order suborder, Order twap, RemovalReason? reason, Block block)
    {
        if (reason is { } cause and not (RemovalReason.UserCanceled or RemovalReason.Unspecified))
        {
            var parent = tables.Store(RowOf(twap) with { Status = OrderRow.Open, Updated = block });
            tables.Updates.Add(new UnknownOrderClosed(suborder.Id, parent.Ticker, OrderRow.Canceled, cause, tables.Latest.Height));
        }
    }

    private OrderRow RowOf(Order order) => tables.FindStored(order.Id)!;

    private void Announce(OrderRow row) => tables.Updates.Add(new OrderOpened(tables.Store(row), tables.Latest.Height));
}
