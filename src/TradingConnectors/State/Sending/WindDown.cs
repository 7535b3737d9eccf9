namespace TradingConnectors.State;

/// <summary>What a stop does with each order: fail it, cancel it or leave it.</summary>
internal sealed class WindDown(StopRules rules, OrderTracker tracker, PositionLedger positions, CancelRequests cancels, Readiness readiness)
{
    private bool _keepsProtectiveOrders;
    private bool _takesExits;
    private List<string> _protectedPairs = [];

    /// <summary>False if a start failed or never reached the exchange. A journal's orders are then left as they were found.</summary>
    public bool TouchesOrders { get; private set; }

    /// <summary>Whether nothing is sent any more.</summary>
    public bool IsOver { get; private set; }

    /// <summary>The orders that the stop waits for.</summary>
    public List<TrackedOrder> Awaited => tracker.Orders.LiveParts().FindAll(order => !order.IsExternal || order.Cancel is not null);

    /// <summary>The caller's orders that are still live or unconfirmed.</summary>
    public List<InFlightOrder> Left => tracker.Orders.Live().FindAll(order => !order.IsExternal || order.Cancel is not null).ConvertAll(order => order.Snapshot());

    /// <summary>The positions that had a stop-loss when the stop began, and have none now.</summary>
    public List<Position> Unprotected =>
        [.. _protectedPairs.Select(positions.Of).Where(position => position.Amount != 0 && !Protection.HasStopLoss(position, tracker.Orders.Live()))];

    public bool HasUntakenCancel => tracker.Orders.LiveParts().Exists(order => order is { IsWorking: true, Cancel.IsAccepted: false });

    public static bool IsAtRest(TrackedOrder order) => order.IsDone || (order.IsAcknowledged && order.IsWorking && !order.NeedsStatusCheck);

    /// <summary>While the stop waits, it still takes the exits that it would not cancel.</summary>
    public Refusal? RefusalFor(TrackedOrder order) => !readiness.IsStopping || (_takesExits && order.IsExit && Stays(order)) ? null : Refusals.Stopped;

    public void Begin(bool mayTouchOrders, bool keepsProtectiveOrders)
    {
        readiness.BeginStop();
        _takesExits = TouchesOrders = mayTouchOrders && readiness.HasBaseline;
        _keepsProtectiveOrders = keepsProtectiveOrders || rules.KeepProtectiveOrders;
        var live = TouchesOrders ? tracker.Orders.LiveParts() : [];
        _protectedPairs = [.. positions.Open.Where(position => Protection.HasStopLoss(position, live)).Select(position => position.TradingPair)];

        // The last cancels of a run must not wait for the slots of earlier ones that hang.
        tracker.FollowUps.Cancels.DoubleParallelism();
        foreach (var order in live.Where(order => !order.IsExternal))
        {
            if (order.IsUnsent && !(Stays(order) && (order.IsExit || IsProtective(order))))
            {
                tracker.Fail(order, Refusals.Stopped);
            }
            else if (!Stays(order))
            {
                cancels.Request(order);
            }
        }

        cancels.RetryNow();
    }

    public void TakeNoMoreExits() => _takesExits = false;

    public void StopSending()
    {
        IsOver = true;
        cancels.Close();
    }

    /// <summary>The venue is closed. A journal keeps a fill whose owner is not known yet, and the next run finds that out.</summary>
    public void End(bool isJournalled)
    {
        tracker.Orders.LiveParts().FindAll(order => TouchesOrders && order.IsUnsent).ForEach(order => tracker.Fail(order, Refusals.Stopped));
        if (!isJournalled)
        {
            tracker.ReleaseAllHeld();
        }
    }

    private bool IsProtective(TrackedOrder order) => Protection.IsProtective(order.Terms, positions.Of(order.Terms.TradingPair));

    private bool Stays(TrackedOrder order) =>
        order is { IsExit: true, IsImmediate: true } || order.Terms.KeepOnStop || !rules.CancelOnStop || (_keepsProtectiveOrders && IsProtective(order));
}
