namespace TradingConnectors.Engine;

/// <summary>What the book has done since the last block, for the next one to commit.</summary>
internal sealed class OperationsQueue
{
    public List<QueuedTrade> Trades { get; } = [];

    /// <summary>Stateful orders to delete. A removed order trades no more, so applying these after the trades changes nothing.</summary>
    public List<(OrderRecord Record, RemovalReason Reason)> Removals { get; } = [];

    /// <summary>Each order that matched, once: a taker's makers, and then the taker.</summary>
    public List<(OrderRecord Record, Order Order)> MatchedOrders { get; } = [];

    /// <summary>Whether a subaccount was still bankrupt after liquidation and deleveraging.</summary>
    public bool SawBankruptcy { get; set; }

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

        SawBankruptcy = false;
        Trades.Clear();
        Removals.Clear();
        MatchedOrders.Clear();
    }
}

/// <summary>A trade, with what committing it would otherwise have to look up.</summary>
internal readonly record struct QueuedTrade(Trade Trade, Market Market, Subaccount Maker, Subaccount Taker);
