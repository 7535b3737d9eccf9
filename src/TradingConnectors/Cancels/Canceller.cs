using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors;

/// <summary>Keeps each cancel, and repeats it until its order ends. Cancels never queue behind new orders.</summary>
internal sealed class Canceller
{
    private readonly ConnectorCore _core;
    private readonly FollowUps _followUps;
    private readonly AgendaRunner _runner;
    private readonly bool _venueExpiresOrders;
    private readonly bool _venueIsStepped;

    public Canceller(ConnectorCore core)
    {
        _core = core;
        _followUps = core.Tracker.FollowUps;
        _venueExpiresOrders = core.Venue.ExpiresOrders;
        _venueIsStepped = core.Venue.IsSteppedByCaller;
        _runner = new AgendaRunner(core, _followUps.Cancels, SendAsync)
        {
            BatchSize = Math.Max(1, core.Venue.MaxBatchSize),
            Parallelism = core.Options.MaxRequestsInFlight,
            Counter = core.FirstAttempts,
        };
    }

    /// <summary>Call under the gate. Asking again for a cancel that is under way sends nothing more.</summary>
    public void Request(TrackedOrder order) => Array.ForEach(order.OpenParts, part => Request(part, isExpiry: false));

    /// <summary>Says whether the order was known and had not ended.</summary>
    public bool Request(ClientOrderId id)
    {
        lock (_core.Gate)
        {
            if (_core.Tracker.Orders.Find(id) is not { ClosedAs: null } order)
            {
                return false;
            }

            Request(order);
            return true;
        }
    }

    /// <summary>Call under the gate: cancels the orders that the trading mode forbids. The unsent ones fail with the mode as their reason.</summary>
    public List<ClientOrderId> RequestForbidden(bool includeExternal)
    {
        List<ClientOrderId> forbidden = [];
        foreach (var order in _core.Tracker.Orders.Live().Where(order => includeExternal || !order.IsExternal))
        {
            if (_core.Risk.RefusalByMode(order.Terms) is { } refusal)
            {
                forbidden.Add(order.Id);
                Array.ForEach(Array.FindAll(order.OpenParts, part => part.IsUnsent), unsent => _core.Tracker.Fail(unsent, refusal));
                Request(order);
            }
        }

        return forbidden;
    }

    /// <summary>Call under the gate: every cancel that the exchange has not taken goes out now, whatever its back-off.</summary>
    public void Hurry()
    {
        foreach (var order in _core.Tracker.Orders.LiveParts())
        {
            if (order.Cancel is { IsAccepted: false, TriesMade: > 0 } cancel)
            {
                cancel.TriesMade = 0;
                _followUps.CancelNow(order);
            }
        }
    }

    /// <summary>Call under the gate, once: the last cancels of a run must not wait for the slots of earlier ones that hang.</summary>
    public void BeginStop() => _runner.Parallelism = (int)Math.Min(int.MaxValue, 2L * _runner.Parallelism);

    /// <summary>Call under the gate as time passes.</summary>
    public void Tick()
    {
        foreach (var order in _followUps.Expiries.TakeDue(int.MaxValue))
        {
            order.IsOverdue = true;
            _followUps.LookUpIfOwedNews(order);

            // The clock does not prove that a TWAP is over on any exchange; a confirmed cancel does. A stepped one cannot be late.
            if (!_venueExpiresOrders || (order.Terms.Twap is not null && !_venueIsStepped))
            {
                Array.ForEach(order.IsSuperseded ? [order] : order.OpenParts, part => Request(part, isExpiry: true));
            }
        }

        _runner.Wake();
    }

    public Task<IReadOnlyList<CancelResult>> CancelAllAsync(CancelAllOptions options, CancellationToken cancellationToken)
    {
        var pair = options.TradingPair is null ? null : _core.PairNames.Resolve(options.TradingPair);
        lock (_core.Gate)
        {
            Hurry();
            var selected = _core.Tracker.Orders.Live()
                .Where(order => (options.IncludeExternal || !order.IsExternal) && (pair is null || pair == order.Terms.TradingPair));
            return CancelAsync([.. selected.Select(order => order.Id)], options.Wait, cancellationToken);
        }
    }

    public Task<IReadOnlyList<CancelResult>> CancelAsync(List<ClientOrderId> ids, CancelOptions options, CancellationToken cancellationToken)
    {
        var deadline = _core.Clock.Elapsed + options.Timeout;
        List<TrackedOrder?> found;
        lock (_core.Gate)
        {
            found = ids.ConvertAll(id => _core.Tracker.Orders.Find(id));
            foreach (var order in found.OfType<TrackedOrder>())
            {
                Request(order);
            }
        }

        Func<TrackedOrder, bool> isOver = options.WaitForEnd ? order => order.ClosedAs is not null : IsAnswered;
        return _core.Work.Call<IReadOnlyList<CancelResult>>(async () =>
        {
            await _core.Clock.ByAsync(deadline, WaitAsync, cancellationToken);
            return _core.Locked(() => ids.Zip(found, ResultOf).ToList());
        });

        // The cancels are committed while they are on their way, so a caller who has the result knows that they outlive a crash.
        async Task<bool> WaitAsync(CancellationToken token)
        {
            await (_core.Journal?.CommitAsync(token) ?? Task.CompletedTask);
            return !token.IsCancellationRequested && await _core.UntilAllAsync(found.OfType<TrackedOrder>(), isOver, token);
        }
    }

    private static bool IsAnswered(TrackedOrder order) => order.ClosedAs is not null || order.WholeCancel is { IsAccepted: true } or { RefusedBecause: not null };

    private static CancelResult ResultOf(ClientOrderId id, TrackedOrder? order)
    {
        var outcome = order switch
        {
            null => CancelOutcome.UnknownOrder,
            { ClosedAs: OrderState.Filled } => CancelOutcome.Filled,
            { ClosedAs: not null } => CancelOutcome.Cancelled,
            { WholeCancel.IsAccepted: true } => CancelOutcome.Acknowledged,
            { WholeCancel.RefusedBecause: not null } => CancelOutcome.Refused,
            _ => CancelOutcome.Pending,
        };
        return new CancelResult
        {
            ClientOrderId = id,
            Outcome = outcome,
            Order = order?.Snapshot(),
            Message = outcome == CancelOutcome.Refused ? order?.WholeCancel?.RefusedBecause : null,
        };
    }

    private void Request(TrackedOrder order, bool isExpiry)
    {
        if (order.IsDone || order.Cancel is { RefusedBecause: null } || _core.Work.Token.IsCancellationRequested)
        {
            return;
        }

        if (order.IsUnsent)
        {
            _core.Tracker.Fail(order, Refusals.CancelledBeforeSending);
            return;
        }

        order.Cancel ??= new CancelProgress { IsExpiry = isExpiry };
        order.Cancel.RefusedBecause = null;
        order.NoteChange();

        // The cancel of a restored order waits until the venue is connected.
        if (_core.Status.HasBaseline)
        {
            _followUps.CancelNow(order);
        }
    }

    private List<SentOrder> BeginSending(List<TrackedOrder> orders)
    {
        if (orders.Exists(order => order.Cancel is { WasSent: true }))
        {
            _core.Telemetry.CancelResent();
        }

        orders.ForEach(order => order.Cancel?.WasSent = true);
        return orders.ConvertAll(order => order.ForVenue());
    }

    private async Task SendAsync(List<TrackedOrder> orders)
    {
        var sent = _core.Locked(() => BeginSending(orders));
        IReadOnlyList<CancelReply> replies = [];
        var problem = "the venue gave no answer for this order.";
        try
        {
            replies = await _core.Calls.AttemptAsync(token => _core.Venue.CancelAsync(sent, token));
        }
        catch (Exception error) when (!_core.Work.Token.IsCancellationRequested)
        {
            problem = VenueCalls.Describe(error);
        }

        lock (_core.Gate)
        {
            for (var index = 0; index < orders.Count; index++)
            {
                Apply(orders[index], sent[index], replies.Count == orders.Count ? replies[index] : null, problem);
            }
        }
    }

    private void Apply(TrackedOrder order, SentOrder sent, CancelReply? reply, string problem)
    {
        if (order is not { IsDone: false, Cancel: { } cancel })
        {
            return;
        }

        cancel.IsAccepted |= reply == CancelReply.Accepted;
        if (reply is not null)
        {
            cancel.NotFoundSince = reply == CancelReply.NotFound && sent.IsAcknowledged ? cancel.NotFoundSince ?? _core.Clock.Elapsed : null;
        }

        if (order.IsWorking)
        {
            var refusal = cancel.IsAccepted ? null : reply?.RefusedBecause;
            if (refusal is not null && cancel.RefusedBecause is null)
            {
                _core.Events.Publish(new OrderCancelRefused(order.Snapshot(), refusal));
            }

            cancel.RefusedBecause = refusal;
            if (reply is null)
            {
                _core.Tracker.Story.MarkUnconfirmed(order, $"Sending the cancel failed: {problem}");
            }

            _followUps.CancelAgain(order, cancel);
            _followUps.LookUpIfOwedNews(order);
        }

        order.Notify();
    }
}
