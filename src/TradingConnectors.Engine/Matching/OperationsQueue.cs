namespace TradingConnectors.Engine;

/// <summary>What the book has done since the last block, for the next one to commit.</summary>
internal sealed class OperationsQueue
{
    public List<(Fill Fill, Market Market, OrderRecord Maker, OrderRecord Taker)> Fills { get; } = [];

    /// <summary>Stateful orders to delete. A removed order trades no more, so applying these after the fills changes nothing.</summary>
    public List<(OrderRecord Record, RemovalReason Reason)> Removals { get; } = [];

    /// <summary>Each order that matched, once: a taker's makers, and then the taker.</summary>
    public List<(OrderRecord Record, Order Order)> MatchedOrders { get; } = [];

    public void NoteMatched(OrderRecord record, Order order)
    {
        if (!ReferenceEquals(record.Matched, order))
        {
            record.Matched = order;
            MatchedOrders.Add((record, order));
        }
    }

    public void Clear()
    {
        foreach (var (record, _) in MatchedOrders)
        {
            record.Matched = null;
        }

        Fills.Clear();
        Removals.Clear();
        MatchedOrders.Clear();
    }
}
