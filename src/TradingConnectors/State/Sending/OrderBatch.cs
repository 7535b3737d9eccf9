namespace TradingConnectors.State;

/// <summary>
/// The orders of one request, from the queue until the exchange has accepted or refused each. It holds only new orders or only
/// replacements. Until they are bound to their tickets nothing has been sent, so whatever goes wrong fails them for certain.
/// </summary>
internal sealed class OrderBatch(List<TrackedOrder> orders, long number, bool isInExitLane, SendLimits limits, OrderTracker tracker, Clock clock)
{
    private readonly TimeSpan _queuedAt = clock.Elapsed;
    private TimeSpan _exitsTimeAtJournal;
    private bool _hadFirstAttempt;

    public List<TrackedOrder> Orders => orders;

    public long Number => number;

    public bool IsInExitLane => isInExitLane;

    public TimeSpan StaleAt => _queuedAt + limits.MaxQueueTime;

    /// <summary>Whether a copy of the request has gone out and may have run.</summary>
    public bool IsCopyInDoubt { get; private set; }

    /// <summary>When to begin asking about the orders that are still in doubt.</summary>
    public TimeSpan ResolveAt { get; private set; }

    public bool HasExitsAndOthers => orders.Exists(order => order.IsExit) && orders.Exists(order => !order.IsExit);

    public void Fail(Predicate<TrackedOrder> which, Refusal refusal) => orders.FindAll(which).ForEach(order => tracker.Fail(order, refusal));

    public void NoteExitsWaitedForJournal(TimeSpan time) => _exitsTimeAtJournal += time;

    /// <summary>Fails the orders that may no longer go out, and takes out all that have ended. Says whether any were.</summary>
    public bool DropUnsendable()
    {
        foreach (var order in orders)
        {
            // An exit's wait for the disk has its own bound, and does not make it stale.
            var waited = clock.Elapsed - _queuedAt - (order.IsExit ? _exitsTimeAtJournal : TimeSpan.Zero);
            if (waited >= limits.MaxQueueTime || waited >= order.Terms.Lifetime)
            {
                tracker.Fail(order, Refusals.QueuedTooLong);
            }
            else if (order.Replaces is { IsWorking: false })
            {
                tracker.Fail(order, Refusals.OrderIsEnding);
            }
        }

        // Only the caller's own cancel may take an attached exit out of its group.
        if (orders is [.., { EntryId: not null }]
            && orders.Find(order => order.EndCause is { } cause && (order.EntryId is null || cause.Reason != EndReason.CancelledBeforeSending)) is { EndCause: { } broken })
        {
            Fail(_ => true, AttachedExits.Sharing(broken));
        }

        return orders.RemoveAll(order => order.IsDone) > 0;
    }

    /// <summary>False if an order has dropped out since the batch was signed, so that the rest need a request without it.</summary>
    public bool TryBind(IReadOnlyList<OrderTicket> tickets)
    {
        if (DropUnsendable())
        {
            return false;
        }

        for (var index = 0; index < orders.Count; index++)
        {
            tracker.Bind(orders[index], tickets[index]);
        }

        return true;
    }

    public bool TryNoteFirstAttempt()
    {
        var isFirst = !_hadFirstAttempt;
        _hadFirstAttempt = true;
        return isFirst;
    }

    /// <summary>
    /// Once any order of one request has been seen, the request has run. A cancelled order is resent only for the sake of the others,
    /// and not even then if the kill switch forbids it. While the connector stops, only exits are.
    /// </summary>
    public bool IsWorthResending(bool ordersTravelApart, Readiness readiness, RiskChecks risk) =>
        (!readiness.IsStopping || orders.TrueForAll(order => order.IsExit))
        && (ordersTravelApart || orders.TrueForAll(order => order.IsInDoubt))
        && orders.Exists(order => order is { IsInDoubt: true, Cancel: null })
        && !orders.Exists(order => order.IsInDoubt && risk.RefusalByMode(order.Terms) is not null);

    public void Apply(SendResult result)
    {
        if (result.Outcome == SendOutcome.Answered)
        {
            // An order that was admitted without a verdict gets time to show on the stream.
            ResolveAt = IsCopyInDoubt ? TimeSpan.Zero : clock.Elapsed + limits.AttemptTimeout;
            foreach (var report in result.Reports)
            {
                tracker.Apply(report);
            }
        }
        else if (result.Refusal is { } refusal && !IsCopyInDoubt && !orders.Exists(order => order.IsAcknowledged))
        {
            Fail(_ => true, refusal);
        }
        else
        {
            IsCopyInDoubt = true;
            tracker.MarkUnconfirmed(orders, result.Refusal?.Message ?? result.Cause);
        }
    }
}
