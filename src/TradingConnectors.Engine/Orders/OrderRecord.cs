namespace TradingConnectors.Engine;

/// <summary>All that is known under one order id, so that a message costs one look-up. It goes once nothing in it matters.</summary>
internal sealed class OrderRecord(Subaccount owner, OrderId id)
{
    public Subaccount Owner { get; private set; } = owner;

    public RecordKey Key { get; private set; } = owner.KeyOf(id);

    public OrderId Id => new(Owner.Id, Key.ClientId, Key.Kind, Key.Market);

    /// <summary>The order that is on the book, at <see cref="Handle"/>.</summary>
    public Order? Resting { get; set; }

    public BookHandle Handle { get; set; }

    /// <summary>The fills of every order under this id, queued matches included.</summary>
    public Quantums Filled { get; set; }

    public Quantums CommittedFilled { get; private set; }

    /// <summary>The latest order that has matched since the last block.</summary>
    public Order? Matched { get; set; }

    /// <summary>Short-term: the block that drops <see cref="Filled"/>.</summary>
    public BlockHeight FilledUntil { get; set; }

    public BlockHeight CommittedUntil { get; private set; }

    /// <summary>Short-term: the expiry of the remembered cancel.</summary>
    public BlockHeight CancelledUntil { get; set; }

    /// <summary>Short-term: its last height in the <see cref="BlockCalendar"/>, after which nothing in it matters.</summary>
    public BlockHeight LastDue { get; set; }

    /// <summary>Stateful: the order that waits for its block.</summary>
    public Order? Pending { get; set; }

    /// <summary>Stateful: the order that committed state holds.</summary>
    public Order? Stored { get; set; }

    /// <summary>Stateful: rises with each order that is stored or triggered.</summary>
    public long StoredSequence { get; set; }

    /// <summary>Stateful: whether a cancel waits for its block.</summary>
    public bool IsCancelPending { get; set; }

    /// <summary>Conditional: whether the stored order still waits for its price.</summary>
    public bool IsUntriggered { get; set; }

    /// <summary>TWAP: the stored order's progress. Only the <see cref="TwapSchedule"/> may change its due time.</summary>
    public TwapProgress? Twap { get; set; }

    /// <summary>Starts afresh under another id. A short-term record that has run out holds no order and no fills, only past heights.</summary>
    public OrderRecord Reuse(Subaccount nextOwner, in OrderId nextId)
    {
        Owner = nextOwner;
        Key = nextOwner.KeyOf(nextId);
        FilledUntil = CommittedUntil = CancelledUntil = LastDue = default;
        return this;
    }

    public void CommitFills()
    {
        CommittedFilled = Filled;
        CommittedUntil = FilledUntil;
    }

    /// <summary>The record of a suborder's TWAP.</summary>
    public OrderRecord? FindParent() => Id.Kind == OrderKind.TwapSuborder ? Owner.Find(Id with { Kind = OrderKind.Twap }) : null;

    public Quantums FilledWithSuborders()
    {
        if (Twap is null)
        {
            return Filled;
        }

        var queued = Twap.Suborder is { } suborder && Owner.Find(suborder.Id) is { } leg ? leg.Filled - leg.CommittedFilled : default;
        return Stored!.Size - Twap.RemainingQuantums + queued;
    }

    /// <summary>A stateful id has a record exactly while an order or a cancel under it is pending or stored.</summary>
    public void ForgetIfIdle()
    {
        if (this is { Pending: null, Stored: null, IsCancelPending: false })
        {
            Owner.Forget(this);
        }
    }
}
