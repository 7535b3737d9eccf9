namespace TradingConnectors.State;

/// <summary>Keeps each cancel, and has it repeated until its order ends. Cancels never queue behind new orders.</summary>
internal sealed class CancelRequests(VenueTraits venue, OrderTracker tracker, PositionLedger positions, RiskChecks risk, Readiness readiness, Clock clock, EventSequence events)
{
    private readonly FollowUps _followUps = tracker.FollowUps;
    private bool _isClosed;

    public static bool IsAnswered(TrackedOrder order) => order.ClosedAs is not null || order.CallersCancel is { IsAccepted: true } or { RefusedBecause: not null };

    public static CancelResult ResultOf(ClientOrderId id, TrackedOrder? order)
    {
        var outcome = order switch
        {
            null => CancelOutcome.UnknownOrder,
            { ClosedAs: OrderState.Filled } => CancelOutcome.Filled,
            { ClosedAs: not null } => CancelOutcome.Cancelled,
            { CallersCancel.IsAccepted: true } => CancelOutcome.Acknowledged,
            { CallersCancel.RefusedBecause: not null } => CancelOutcome.Refused,
            _ => CancelOutcome.Pending,
        };
        return new CancelResult
        {
            ClientOrderId = id,
            Outcome = outcome,
            Order = order?.Snapshot(),
            Message = outcome == CancelOutcome.Refused ? order?.CallersCancel?.RefusedBecause : null,
        };
    }

    /// <summary>Describes the orders for the venue, and says whether the cancel of any has gone out before.</summary>
    public static (List<SentOrder> Orders, bool IsRepeat) BeginSending(List<TrackedOrder> orders)
    {
        var isRepeat = orders.Exists(order => order.Cancel is { WasSent: true });
        orders.ForEach(order => order.Cancel?.NoteSending());
        return (orders.ConvertAll(order => order.ForVenue()), isRepeat);
    }

    /// <summary>Asking again for a cancel that is under way sends nothing more.</summary>
    public void Request(TrackedOrder order) => Array.ForEach(order.OpenParts, part => Request(part, isExpiry: false));

    /// <summary>Returns the order, if it is known, and whether it had not ended.</summary>
    public (TrackedOrder? Order, bool WasOpen) Request(ClientOrderId id)
    {
        var order = tracker.Orders.Find(id);
        if (order is not { ClosedAs: null })
        {
            return (order, false);
        }

        Request(order);
        return (order, true);
    }

    /// <summary>Cancels the orders on one pair or on all, and returns them.</summary>
    public List<TrackedOrder> RequestAll(string? pair, bool includeExternal)
    {
        RetryNow();
        var selected = tracker.Orders.Live().FindAll(order => (includeExternal || !order.IsExternal) && (pair is null || pair == order.Terms.TradingPair));
        selected.ForEach(Request);
        return selected;
    }

    /// <summary>Cancels the orders that the trading mode forbids, and returns them. The unsent ones fail with the mode as their reason.</summary>
    public List<TrackedOrder> RequestForbidden() => RequestForbidden(tracker.Orders.Live());

    /// <summary>
    /// The same when nobody has asked for it. An external order may be somebody's attempt to close a position by hand, and a position
    /// that has just reached a loss limit needs its stop-loss, whether or not that is reduce-only.
    /// </summary>
    public void RequestOwnForbidden()
    {
        var keepsProtection = risk is { Mode: TradingMode.ReduceOnly, ReachedLimit: not null };
        RequestForbidden(tracker.Orders.Live().FindAll(order => !order.IsExternal && !(keepsProtection && IsProtective(order))));
    }

    /// <summary>Every cancel that the exchange has not taken goes out now, whatever its back-off.</summary>
    public void RetryNow()
    {
        foreach (var order in tracker.Orders.LiveParts())
        {
            if (order.Cancel is { IsAccepted: false, TriesMade: > 0 } cancel)
            {
                cancel.ResetBackoff();
                _followUps.CancelNow(order);
            }
        }
    }

    public void CancelExpired()
    {
        foreach (var order in _followUps.Expiries.TakeDue())
        {
            order.UpdateFindings(order.Findings with { IsOverdue = true });
            _followUps.PlanStatusCheck(order);

            // An overdue TWAP may still be running, so it is cancelled even where the exchange expires orders. On an exchange that a test steps, it cannot overrun.
            if (!venue.ExpiresOrders || (order.Terms.Twap is not null && !venue.IsStepped))
            {
                Array.ForEach(order.IsSuperseded ? [order] : order.OpenParts, part => Request(part, isExpiry: true));
            }
        }
    }

    /// <summary>The connector has stopped, so no cancel could be sent any more.</summary>
    public void Close() => _isClosed = true;

    /// <summary>Takes the exchange's reply to one cancel, or null and the reason why there was none.</summary>
    public void Apply(TrackedOrder order, SentOrder sent, CancelReply? reply, string problem)
    {
        if (order is not { IsDone: false, Cancel: { } cancel })
        {
            return;
        }

        var wasRefused = cancel.RefusedBecause is not null;
        order.NoteCancelReply(reply, sent.IsAcknowledged, clock.Elapsed);
        if (!order.IsWorking)
        {
            return;
        }

        if (cancel.RefusedBecause is { } refusal && !wasRefused)
        {
            events.Raise(new OrderCancelRefused(order.Snapshot(), refusal));
        }

        if (reply is null)
        {
            tracker.Machine.MarkUnconfirmed(order, $"Sending the cancel failed: {problem}");
        }

        _followUps.CancelAgain(order, cancel);
        _followUps.PlanStatusCheck(order);
    }

    private bool IsProtective(TrackedOrder order) => Protection.IsProtective(order.Terms, positions.Of(order.Terms.TradingPair));

    private List<TrackedOrder> RequestForbidden(List<TrackedOrder> orders)
    {
        RetryNow();
        List<TrackedOrder> forbidden = [];
        foreach (var order in orders)
        {
            if (risk.RefusalByMode(order.Terms) is { } refusal)
            {
                forbidden.Add(order);
                Array.ForEach(Array.FindAll(order.OpenParts, part => part.IsUnsent), unsent => tracker.Fail(unsent, refusal));
                Request(order);
            }
        }

        return forbidden;
    }

    private void Request(TrackedOrder order, bool isExpiry)
    {
        if (order.IsDone || order.Cancel is { RefusedBecause: null } || _isClosed)
        {
            return;
        }

        if (order.IsUnsent)
        {
            tracker.Fail(order, Refusals.CancelledBeforeSending);
            return;
        }

        order.RequestCancel(isExpiry);

        // The cancel of a restored order waits until the venue is connected.
        if (readiness.HasBaseline)
        {
            _followUps.CancelNow(order);
        }
    }
}
