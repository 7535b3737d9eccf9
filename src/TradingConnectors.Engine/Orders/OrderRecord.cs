namespace TradingConnectors.Engine;

/// <summary>All that is known under one order id, so that a message costs one look-up. It goes once nothing in it matters.</summary>
internal sealed class OrderRecord(Subaccount owner, OrderId id)
{
    public Subaccount Owner { get; } = owner;

    public OrderId Id { get; } = id;

    /// <summary>The order that is on the book, at <see cref="Handle"/>.</summary>
    public Order? Resting { get; set; }

    public BookHandle Handle { get; set; }

    /// <summary>The fills of every order under this id, queued matches included.</summary>
    public Quantums Filled { get; set; }

    /// <summary>The latest order that has matched since the last block.</summary>
    public Order? Matched { get; set; }

    /// <summary>Short-term: the block that drops <see cref="Filled"/>.</summary>
    public BlockHeight FilledUntil { get; set; }

    /// <summary>Short-term: the expiry of the remembered cancel.</summary>
    public BlockHeight CancelledUntil { get; set; }

    /// <summary>Stateful: the order that waits for its block.</summary>
    public Order? Pending { get; set; }

    /// <summary>Stateful: the order that committed state holds.</summary>
    public Order? Stored { get; set; }

    /// <summary>Stateful: rises with each order that is stored.</summary>
    public long StoredSequence { get; set; }

    /// <summary>Stateful: whether a cancel waits for its block.</summary>
    public bool IsCancelPending { get; set; }

    /// <summary>Stateful: whether an order was deleted while that cancel waited.</summary>
    public bool WasDeleted { get; set; }
}
