using Microsoft.Extensions.Logging;
using TradingConnectors.Journals;
using TradingConnectors.Runtime;
using TradingConnectors.Telemetry;
using TradingConnectors.Venues;

namespace TradingConnectors.Tracking;

/// <summary>
/// The state machine behind every order: a report goes in, and events and follow-ups come out. It finds the order that
/// a report is about, and leaves the transition to <see cref="OrderStory"/>. It does no I/O, and is used under the gate.
/// </summary>
internal sealed class OrderTracker
{
    private readonly HeldReports _held;
    private readonly SeenTrades _trades;
    private readonly StrayOrders _strays;
    private readonly ClientOrderIdSource _ids;
    private readonly Clock _clock;
    private readonly EventHub _events;
    private readonly AccountState _account;
    private readonly ILogger _logger;
    private readonly StateChanges? _changes;

    public OrderTracker(ConnectorOptions options, Clock clock, EventHub events, AccountState account, StateChanges? changes, Recorder telemetry, ILogger logger)
    {
        _held = new HeldReports(options.MaxHeldReports, changes);
        _trades = new SeenTrades(options.MaxTradeIds, changes);
        _strays = new StrayOrders(options.MaxFinishedOrders, changes);
        _ids = new ClientOrderIdSource(options.ClientOrderIdPrefix, options.RandomText);
        _clock = clock;
        _events = events;
        _account = account;
        _logger = logger;
        _changes = changes;
        Orders = new OrderIndex(options.MaxFinishedOrders);
        FollowUps = new FollowUps(clock);
        Story = new OrderStory(Orders, _held, FollowUps, clock, events, telemetry, logger);
        Restored = new RestoredOrders(this, _held, _trades, _strays, changes);
    }

    public OrderIndex Orders { get; }

    public FollowUps FollowUps { get; }

    public OrderStory Story { get; }

    public RestoredOrders Restored { get; }

    public long LastSerial { get; set; }

    public DateTimeOffset Baseline { get; set; }

    public DateTimeOffset? TradeHorizon => _trades.Horizon;

    /// <summary>Every fill before this time on the exchange's clock has been read.</summary>
    public DateTimeOffset FillsReadUpTo { get; set; }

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
        var chain = order.Chain ??= new ReplacementChain(order);
        var replacement = new TrackedOrder(++LastSerial, order.Id, terms, _clock.Provider.GetUtcNow())
        {
            Chain = chain,
            Changes = _changes,
            FillsFrom = FillsReadUpTo,
            ExpiresAt = chain.Current.ExpiresAt,
        };
        chain.Begin(replacement, total, isTrim);
        chain.Head.NoteChange();
        replacement.NoteChange();
        return replacement;
    }

    /// <summary>The order is about to go out under this ticket.</summary>
    public void Bind(TrackedOrder order, OrderTicket ticket)
    {
        order.Ticket = ticket;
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
        Story.Fail(order, refusal);
        ReleaseHeld();
    }

    /// <summary>Gives up on the parts of an order that are unconfirmed or lack their fills, and says whether it had any.</summary>
    public bool Abandon(ClientOrderId id)
    {
        var stuck = Array.FindAll(Orders.Find(id)?.OpenParts ?? [], part => part.IsUnconfirmed || part.Ending is not null);
        Array.ForEach(stuck, Story.GiveUp);
        ReleaseHeld();
        return stuck.Length > 0;
    }

    public void FillsWereRead(TrackedOrder order, TimeSpan? begunAt)
    {
        Story.FillsWereRead(order, begunAt);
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
        if (Orders.Find(report.WireId, report.ExchangeOrderId) is { IsDone: true } closed
            && !IsFinishedTwap(closed, report)
            && _clock.Elapsed - (closed.ListedAfterEndAt ??= _clock.Elapsed) >= FollowUps.QueryLag)
        {
            // Its story has been told, but a live order must stay visible and cancellable.
            _logger.ListedAfterEnd(closed.Id);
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
            _logger.ImpossibleFill(fill);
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

    /// <summary>No owner will show any more, and a fill must not go unreported.</summary>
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

    // An exchange may list a TWAP as open for good. One that is alive shows it by executing more.
    private static bool IsFinishedTwap(TrackedOrder closed, OrderReport listed) =>
        closed.Terms.Twap is not null && listed.RemainingAmount >= closed.Terms.Amount - closed.Executed;

    private void Route(OrderReport report)
    {
        if (Owner(report.WireId, report.ExchangeOrderId) is { } order)
        {
            // Fills that were held came first, and a total that closes the order has to count them.
            ReleaseHeld();
            Story.Apply(order, report);
        }
        else if (report is { Status: ReportedStatus.Open, ExchangeOrderId: { } id, Terms: { } terms })
        {
            Adopt(id, terms, report);
        }
        else if (report is { Status: ReportedStatus.Filled or ReportedStatus.Cancelled or ReportedStatus.Rejected, ExchangeOrderId: { } ended })
        {
            _strays.NoteEnd(ended);
        }
    }

    private void Route(FillReport fill)
    {
        var order = Owner(fill.WireId, fill.ExchangeOrderId);
        if (order is { FinalState: not OrderState.Failed })
        {
            Story.Apply(order, fill);
            return;
        }

        if (order is not null)
        {
            _logger.FillOfFailedOrder(fill.TradeId, order.Id);
        }

        if (fill.ExchangeOrderId is { } id)
        {
            _strays.NoteFill(id, fill.Amount);
        }

        _events.Publish(new ExternalFill(fill));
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
        order.Add(new Execution { Earlier = _strays.Executed(id) });
        _held.Resolve(order);
    }

    private void AdoptWithPast(OrderReport report)
    {
        if (report is { ExchangeOrderId: { } id, Terms: { } terms, RemainingAmount: { } remaining })
        {
            _strays.Set(id, Math.Max(0, terms.Amount - remaining), hasEnded: false);
        }

        Apply(report);
    }

    private void Adopt(ExchangeOrderId id, OrderRequest terms, OrderReport report)
    {
        if (!_strays.HasEnded(id) && _strays.Executed(id) < terms.Amount)
        {
            var order = Add(NextId(null), terms, isExternal: true);
            Bind(order, id);
            Story.Apply(order, report);
        }
    }

    private TrackedOrder Add(ClientOrderId id, OrderRequest terms, bool isExternal)
    {
        var order = new TrackedOrder(++LastSerial, id, terms, _clock.Provider.GetUtcNow()) { IsExternal = isExternal, FillsFrom = FillsReadUpTo, Changes = _changes };
        Orders.Add(order);
        _changes?.NoteAdded(order);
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
