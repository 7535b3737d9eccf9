using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>One node's view of short-term orders between blocks. It is best effort: a block can still fill what it calls cancelled.</summary>
internal sealed class ShortTermFeed(IndexerTables tables)
{
    private Dictionary<OrderId, SeenOrder> Seen => tables.ShortTermOrders;

    public void Open(Order order)
    {
        var row = OrderRow.Of(order, tables[order.Id.Market], OrderRow.BestEffortOpened);
        Seen[order.Id] = new(order, row, Seen.GetValueOrDefault(order.Id)?.Matched ?? default);
        tables.Updates.Add(new OrderOpened(row, tables.Latest.Height));
    }

    /// <summary>An order that traded is placed again after the block, which can bring back one that had been dropped.</summary>
    public void Rest(Order order)
    {
        if (FindResting(order.Id) is null)
        {
            Open(order);
        }
    }

    public void Match(Order order, Quantums total)
    {
        if (Seen.TryGetValue(order.Id, out var seen))
        {
            Seen[order.Id] = seen with { Matched = total };
        }
    }

    /// <summary>Only expiry is certain. A removal is announced even if there was no such order, unless it had filled.</summary>
    public void Remove(in OrderId id, RemovalReason reason)
    {
        var status = reason == RemovalReason.Expired ? OrderRow.Canceled : OrderRow.BestEffortCanceled;
        var market = tables[id.Market];
        var stored = tables.FindStored(id);
        if (FindResting(id) is not { } seen)
        {
            tables.Updates.AddRange(stored?.Status == OrderRow.Filled ? [] : [new UnknownOrderClosed(id, market.Ticker, status, reason, tables.Latest.Height)]);
            return;
        }

        var row = seen.Row with { Status = status, CreatedAtHeight = stored?.CreatedAtHeight, Updated = stored?.Updated };
        Seen[id] = seen with { Row = row };
        if (stored is not null)
        {
            tables.Store(stored with { Status = status });
        }

        tables.Updates.Add(new OrderClosed(row, reason, market.SizeOf(seen.Matched.Value), tables.Latest.Height));
    }

    /// <summary>The status that a partial fill leaves an order with, which is not open if the node has dropped it meanwhile.</summary>
    public string StatusAfterPartialFill(in OrderId id) =>
        Seen.GetValueOrDefault(id)?.Row.Status is { } status and not OrderRow.BestEffortOpened ? status : OrderRow.Open;

    /// <summary>Forgets an order that a block has filled, though not another that has taken its id since.</summary>
    public void Complete(Order order)
    {
        if (ReferenceEquals(Seen.GetValueOrDefault(order.Id)?.Order, order))
        {
            Seen.Remove(order.Id);
        }
    }

    public void ForgetExpired()
    {
        foreach (var (id, _) in Seen.Where(entry => entry.Value.Row.Expiry < tables.Latest.Height))
        {
            Seen.Remove(id);
        }
    }

    private SeenOrder? FindResting(in OrderId id) => Seen.GetValueOrDefault(id) is { Row.Status: OrderRow.BestEffortOpened } seen ? seen : null;
}
