namespace TradingConnectors.Venues;

/// <summary>The ids of an order on the wire, which are chosen before it is sent. A venue derives from this to keep more, such as an expiry.</summary>
public class OrderTicket
{
    private bool _hasChanged;

    /// <summary>The id that the venue chose for the order, and that its reports repeat. It is never used twice.</summary>
    public required string WireId { get; init; }

    /// <summary>The exchange's id, where it can be computed beforehand.</summary>
    public ExchangeOrderId? ExchangeOrderId { get; init; }

    /// <summary>
    /// What else a journal must keep so that the order can be cancelled and resolved after a restart, whichever copy of it
    /// is sent from now on. It is committed before the first. It must hold no key, and nothing signed.
    /// </summary>
    protected internal virtual string? Save() => null;

    /// <summary>Call during an attempt that has changed what <see cref="Save"/> returns, such as a tighter deadline. The connector saves the ticket again after that attempt.</summary>
    protected void NoteChange() => Volatile.Write(ref _hasChanged, true);

    internal bool TakeChange() => Interlocked.Exchange(ref _hasChanged, false);
}
