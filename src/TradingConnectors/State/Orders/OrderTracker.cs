namespace TradingConnectors.State;

/// <summary>
/// A report goes in, and events and follow-ups come out. This finds the order that a report is about, and leaves the
/// transition to <see cref="OrderStateMachine"/>.
/// </summary>
internal sealed class OrderTracker
{
    private readonly HeldReports _held;
    private readonly SeenTrades _trades;
    private readonly UntrackedOrders _untracked;
    private readonly ClientOrderIdSource _ids;
    private readonly Clock _clock;
    private readonly EventSequence _events;
    private readonly AccountState _account;
    private readonly ProfitLedger _profit;
    private readonly Effects _effects;
    private readonly ChangeSet _changes;

    public OrderTracker(MemoryLimits limits, ClientOrderIdSource ids, FollowUps followUps, AccountState account, ProfitLedger profit, Clock clock, EventSequence events, ChangeSet changes, Effects effects)
    {
        _held = new HeldReports(limits.MaxHeldReports, changes);
        _trades = new SeenTrades(limits.MaxTradeIds, changes);
        _untracked = new UntrackedOrders(limits.MaxFinishedOrders, changes);
        (_ids, _account, _profit, _clock, _events, _changes, _effects) = (ids, account, profit, clock, events, changes, effects);
        Orders = new OrderIndex(limits.MaxFinishedOrders);
        FollowUps = followUps;
        Machine = new OrderStateMachine(Orders, _held, followUps, clock, events, effects);
        Restored = new RestoredOrders(this, _held, _trades, _untracked, changes);
    }

    public OrderIndex Orders { get; }

    public FollowUps FollowUps { get; }

    public OrderStateMachine Machine { get; }

    public RestoredOrders Restored { get; }

    public long LastSerial { get; private set; }

    public DateTimeOffset Baseline { get; private set; }

    public DateTimeOffset? TradeHorizon => _trades.Horizon;

    /// <summary>Every fill before this time on the exchange's clock has been read.</summary>
    public DateTimeOffset FillsReadUpTo { get; private set; }

    public void ContinueAfter(long lastSerial) => LastSerial = lastSerial;

    public void RestoreTimes(DateTimeOffset baseline, DateTimeOffset fillsReadUpTo) => (Baseline, FillsReadUpTo) = (baseline, fillsReadUpTo);

    public void NoteFillsRead(DateTimeOffset upTo) => FillsReadUpTo = upTo;

    /// <summary>Takes the account as it was found. Fills up to the baseline are history and raise no event.</summary>
    public void Begin(DateTimeOffset baseline, IReadOnlyList<OrderReport> openOrders, IReadOnlyList<FillReport> fills)
    {
        Baseline = baseline;
        FillsReadUpTo = baseline;
        foreach (var report in openOrders)
        {
            AdoptWithPast(report);
        }

        foreach (var fill in fills)
        {
            Apply(fill);
        }
    }

    public TrackedOrder Track(OrderRequest terms, HashSet<ClientOrderId>? reserved) => Add(terms.ClientOrderId ?? NextId(reserved), terms, isExternal: false);

    /// <summary>Tracks the order that is to take the place of another's current part.</summary>
    public TrackedOrder TrackReplacement(TrackedOrder order, OrderRequest terms, decimal total, bool isTrim)
    {
        var replacement = new TrackedOrder(++LastSerial, order.Id, terms, _clock.Provider.GetUtcNow()) { FillsFrom = FillsReadUpTo };
        replacement.RecordIn(_changes);
        (order.Chain ?? new ReplacementChain(order)).Begin(replacement, total, isTrim);
        return replacement;
    }

    /// <summary>The order is about to go out under this ticket.</summary>
    public void Bind(TrackedOrder order, OrderTicket ticket)
    {
        order.AssignTicket(ticket);
        Orders.Bind(order, ticket.WireId);
        if (ticket.ExchangeOrderId is { } id)
        {
            Orders.Bind(order, id);
        }
        else
        {
            _held.Expect(order);
        }

        FollowUps.PlanExpiry(order);
    }

    public void Fail(TrackedOrder order, Refusal refusal)
    {
        Machine.Fail(order, refusal);
        ReleaseHeld();
    }

    /// <summary>Gives up on the parts of an order that are unconfirmed or lack their fills, and says whether it had any.</summary>
    public bool TryAbandon(ClientOrderId id)
    {
        var stuck = Array.FindAll(Orders.Find(id)?.OpenParts ?? [], part => part.IsUnconfirmed || part.Ending is not null);
        Array.ForEach(stuck, Machine.Abandon);
        ReleaseHeld();
        return stuck.Length > 0;
    }

    /// <summary>Takes the outcome of a look-up: a report, an answer without one, or no answer.</summary>
    public void ApplyLookUp(TrackedOrder order, OrderReport? report, bool wasAnswered)
    {
        order.UpdateFindings(order.Findings with { LookUpsMade = order.Findings.LookUpsMade + 1 });
        if (report is not null && Orders.Find(report.WireId, report.ExchangeOrderId) == order)
        {
            Apply(report);
            FollowUps.PlanStatusCheck(order);
        }
        else
        {
            Machine.NoteNotShown(order, wasAnswered && report is null);
            ReleaseHeld();
        }
    }

    /// <summary>Marks those of the orders as unconfirmed that the exchange has neither accepted nor refused.</summary>
    public void MarkUnconfirmed(List<TrackedOrder> orders, string cause) => orders.FindAll(order => order.IsInDoubt).ForEach(order => Machine.MarkUnconfirmed(order, cause));

    public void FillsWereRead(TrackedOrder order, TimeSpan? begunAt)
    {
        Machine.FillsWereRead(order, begunAt);
        ReleaseHeld();
    }

    public void Apply(OrderReport report)
    {
        if (Orders.Find(report.WireId, report.ExchangeOrderId) is not null || !_held.TryHold(report))
        {
            Route(report);
        }

        ReleaseHeld();
    }

    /// <summary>Applies a row of the exchange's list of open orders, and returns the order that it is about.</summary>
    public TrackedOrder? ApplyListed(OrderReport report)
    {
        if (Orders.Find(report.WireId, report.ExchangeOrderId) is { IsDone: true } closed && !IsFinishedTwap(closed, report) && HasBeenListedTooLong(closed))
        {
            // Its closing event has been raised, but a live order must stay visible and cancellable.
            _effects.Add(new LogLine.ListedAfterEnd(closed.Id));
            Orders.Unbind(closed);
            AdoptWithPast(report);
        }
        else
        {
            Apply(report);
        }

        return Orders.Find(report.WireId, report.ExchangeOrderId);
    }

    public void Apply(FillReport fill)
    {
        if (fill.Amount is <= 0 or > Decimals.Max || fill.Price is < 0 or > Decimals.Max)
        {
            _effects.Add(new LogLine.ImpossibleFill(fill));
            return;
        }

        var owner = Orders.Find(fill.WireId, fill.ExchangeOrderId);
        var isHistory = fill.Timestamp <= Baseline && owner is not { IsExternal: false };
        if (isHistory || !_trades.TryAdd(fill, owner))
        {
            return;
        }

        if (owner is not null || !_held.TryHold(fill))
        {
            Route(fill);
        }

        // Whoever owns the fill, the position has moved.
        _account.Apply(fill);
        ReleaseHeld();
    }

    /// <summary>Stops waiting for our orders' exchange ids and applies every held report, so that no fill goes unreported.</summary>
    public void ReleaseAllHeld()
    {
        _held.ExpectNothing();
        ReleaseHeld();
    }

    public void ReleaseHeld()
    {
        for (var released = _held.Release(Orders); released.Count > 0; released = _held.Release(Orders))
        {
            // Fills go first, so that an end among the reports finds them counted.
            foreach (var held in released.OrderBy(held => held.Status?.Status switch { ReportedStatus.Open => 0, null => 1, _ => 2 }))
            {
                if (held.Fill is { } fill)
                {
                    Route(fill);
                }
                else if (held.Status is { } report)
                {
                    Route(report);
                }
            }
        }
    }

    private bool HasBeenListedTooLong(TrackedOrder closed)
    {
        var since = closed.Findings.ListedAfterEndAt ?? _clock.Elapsed;
        closed.UpdateFindings(closed.Findings with { ListedAfterEndAt = since });
        return _clock.Elapsed - since >= FollowUps.QueryLag;
    }

    // An exchange may list a TWAP as open for good. One that is alive shows it by executing more.
    private static bool IsFinishedTwap(TrackedOrder closed, OrderReport listed) =>
        closed.Terms.Twap is not null && listed.RemainingAmount >= closed.Terms.Amount - closed.Executed;

    private void Route(OrderReport report)
    {
        if (Owner(report.WireId, report.ExchangeOrderId) is { } order)
        {
            // Fills that were held came first, and a total that closes the order has to count them.
            ReleaseHeld();
            Machine.Apply(order, report);
        }
        else if (report is { Status: ReportedStatus.Open, ExchangeOrderId: { } id, Terms: { } terms })
        {
            Adopt(id, terms, report);
        }
        else if (report is { Status: ReportedStatus.Filled or ReportedStatus.Cancelled or ReportedStatus.Rejected, ExchangeOrderId: { } ended })
        {
            _untracked.NoteEnd(ended);
        }
    }

    private void Route(FillReport fill)
    {
        if (_account.Positions.Includes(fill))
        {
            _profit.TakeBackEstimate(fill);
        }

        var order = Owner(fill.WireId, fill.ExchangeOrderId);
        if (order is { FinalState: not OrderState.Failed })
        {
            Machine.Apply(order, fill, _profit.Apply(fill, order.Terms.Tag));
            return;
        }

        if (order is not null)
        {
            _effects.Add(new LogLine.FillOfFailedOrder(fill.TradeId, order.Id));
        }

        if (fill.ExchangeOrderId is { } id)
        {
            _untracked.NoteFill(id, fill.Amount);
        }

        _events.Raise(new ExternalFill(fill, _profit.Apply(fill, tag: null)));
    }

    /// <summary>Finds the order that a report names, and binds it to its exchange id if that is news.</summary>
    private TrackedOrder? Owner(string? wireId, ExchangeOrderId? exchangeId)
    {
        var order = Orders.Find(wireId, exchangeId);
        if (order is { ExchangeId: null } && exchangeId is { } id)
        {
            Bind(order, id);
        }

        return order;
    }

    private void Bind(TrackedOrder order, ExchangeOrderId id)
    {
        Orders.Bind(order, id);
        order.Add(new Execution { Earlier = _untracked.Executed(id) }, fillCount: 0);
        _held.Resolve(order);
    }

    private void AdoptWithPast(OrderReport report)
    {
        if (report is { ExchangeOrderId: { } id, Terms: { } terms, RemainingAmount: { } remaining })
        {
            _untracked.Set(id, Math.Max(0, terms.Amount - remaining), hasEnded: false);
        }

        Apply(report);
    }

    private void Adopt(ExchangeOrderId id, OrderRequest terms, OrderReport report)
    {
        if (!_untracked.HasEnded(id) && _untracked.Executed(id) < terms.Amount)
        {
            var order = Add(NextId(null), terms, isExternal: true);
            Bind(order, id);
            Machine.Apply(order, report);
        }
    }

    private TrackedOrder Add(ClientOrderId id, OrderRequest terms, bool isExternal)
    {
        var order = new TrackedOrder(++LastSerial, id, terms, _clock.Provider.GetUtcNow()) { IsExternal = isExternal, FillsFrom = FillsReadUpTo };
        order.RecordIn(_changes);
        Orders.Add(order);
        _changes.NoteAdded(order);
        return order;
    }

    private ClientOrderId NextId(HashSet<ClientOrderId>? reserved)
    {
        // A caller may have taken the next id by supplying it.
        var id = _ids.Next();
        while (Orders.Find(id) is not null || reserved?.Contains(id) == true)
        {
            id = _ids.Next();
        }

        return id;
    }
}
