namespace TradingConnectors.Venues;

/// <summary>
/// A prepared request for one or more orders. However often it is sent, the exchange runs it at most once.
/// The connector makes its next call once the last has returned or its token has fired, and disposes the submission
/// once no order in it is in doubt.
/// </summary>
public abstract class Submission : IDisposable
{
    /// <summary>One ticket for each order, in the order given to <see cref="Venue.PrepareAsync"/>.</summary>
    public abstract IReadOnlyList<OrderTicket> Tickets { get; }

    /// <summary>Whether each order travels on its own, so that one can be lost although another has arrived, and is worth another attempt.</summary>
    public virtual bool SendsOrdersApart => false;

    /// <summary>Sends the request, or a copy of it. An exception counts as <see cref="SendResult.Unanswered"/>.</summary>
    /// <param name="earlierCopyInDoubt">
    /// Whether a copy went out that may have run. While that is false a venue may sign afresh, say after a sequence
    /// mismatch. Once it is true the venue may only send what cannot run beside that copy.
    /// </param>
    /// <param name="cancellationToken">Fires when the attempt's time is up.</param>
    public abstract Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken);

    /// <summary>
    /// Makes one attempt to resolve unconfirmed orders: to find out whether they reached the exchange. It is repeated, with pauses, until none is left.
    /// Nothing is sent through <see cref="SendAsync"/> afterwards, so the venue may make the request invalid, for example by using up its nonce.
    /// </summary>
    /// <returns>
    /// A report for each order that was found, and an <see cref="ReportedStatus.Rejected"/> one for each that never ran and
    /// never can (<see cref="EndReason.NeverArrived"/> unless the exchange gave a reason). Orders still in doubt are left out.
    /// </returns>
    public abstract Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken);

    /// <summary>Releases what the submission holds.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Gives back what was reserved for this request, such as its turn in a sequence. It may never have been sent.</summary>
    protected virtual void Release()
    {
    }
}
