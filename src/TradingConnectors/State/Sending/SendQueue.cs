namespace TradingConnectors.State;

/// <summary>
/// The admitted orders in batches, in the order they were placed. Exits have a lane of their own, with its own limits, and so
/// overtake other orders only when those have to wait.
/// </summary>
internal sealed class SendQueue(SendLimits limits, VenueTraits venue, OrderTracker tracker, PositionLedger positions, LatestByPair<OrderBook> books, JournalProgress journal, Clock clock, Effects effects)
{
    private readonly Lane _exits = new();
    private readonly Lane _others = new();
    private long _batchCount;
    private int _unattempted;

    public ResolutionTurns Resolutions { get; } = new(clock);

    /// <summary>How many orders wait for their turn.</summary>
    public int Waiting => _exits.Waiting + _others.Waiting;

    public bool MayBegin => NextLane() is not null;

    /// <summary>Whether every batch has had its first attempt.</summary>
    public bool IsIdle => _unattempted == 0;

    public Refusal? RefusalFor(TrackedOrder order)
    {
        if (!order.IsExit && Resolutions.Count >= limits.MaxUnconfirmedRequests)
        {
            return Refusals.TooManyUnconfirmed;
        }

        return LaneOf(order.IsExit).Waiting < limits.MaxQueuedOrders ? null : Refusals.QueueFull;
    }

    /// <summary>Counts an admitted order towards its lane's limit on queued orders.</summary>
    public void Reserve(TrackedOrder order) => LaneOf(order.IsExit).Waiting++;

    /// <summary>Takes the orders that one call has had admitted.</summary>
    public void Enqueue(List<TrackedOrder> accepted)
    {
        if (accepted.Count == 1)
        {
            EnqueueTogether(accepted);
            return;
        }

        var batches = InBatches(accepted);
        if (_others.InFlight + _others.Batches.Count + batches.Count <= limits.MaxRequestsInFlight || !accepted.Exists(order => order.IsExit))
        {
            batches.ForEach(EnqueueTogether);
            return;
        }

        var overtaking = Overtaking(accepted);
        InBatches(overtaking).ForEach(batch => Enqueue(batch, isInExitLane: true));
        InBatches([.. accepted.Except(overtaking)]).ForEach(batch => Enqueue(batch, isInExitLane: false));
    }

    /// <summary>Takes orders that have to travel in one request.</summary>
    public void EnqueueTogether(List<TrackedOrder> orders) => Enqueue(orders, orders.TrueForAll(order => order.IsExit));

    /// <summary>Takes the next batch and a slot for it. Call only while <see cref="MayBegin"/>.</summary>
    public OrderBatch Begin()
    {
        var lane = NextLane()!;
        var batch = lane.Batches.Dequeue();
        lane.InFlight++;
        foreach (var order in batch.Orders)
        {
            LaneOf(order.IsExit).Waiting--;
        }

        return batch;
    }

    public void EndAttempt(OrderBatch batch)
    {
        if (batch.TryNoteFirstAttempt() && --_unattempted == 0)
        {
            effects.Wake(this);
        }
    }

    /// <summary>The batch is not sent again, and gives its slot back.</summary>
    public void Release(OrderBatch batch)
    {
        EndAttempt(batch);
        LaneOf(batch.IsInExitLane).InFlight--;
        effects.Wake(this);
    }

    private void Enqueue(List<TrackedOrder> orders, bool isInExitLane)
    {
        var lane = LaneOf(isInExitLane);
        _unattempted++;
        lane.Batches.Enqueue(new OrderBatch(orders, ++_batchCount, isInExitLane, limits, tracker, clock));
        effects.Wake(this);
        if (lane.InFlight >= limits.MaxRequestsInFlight)
        {
            // Orders that have to wait for their turn are journalled meanwhile.
            journal.RequestCommit();
        }
    }

    /// <summary>The exits of a call, except one that has no position yet and follows the order that is to open it.</summary>
    private List<TrackedOrder> Overtaking(List<TrackedOrder> orders)
    {
        var entries = new HashSet<(string, Side)>();
        var exits = new List<TrackedOrder>();
        foreach (var order in orders)
        {
            var (pair, side) = (order.Terms.TradingPair, order.Terms.Side);
            if (!order.IsExit)
            {
                entries.Add((pair, side));
            }
            else if (positions.Of(pair).IsReducedBy(side) || !entries.Contains((pair, side == Side.Buy ? Side.Sell : Side.Buy)))
            {
                exits.Add(order);
            }
        }

        return exits;
    }

    private List<List<TrackedOrder>> InBatches(List<TrackedOrder> orders)
    {
        var batches = new List<List<TrackedOrder>>(1);
        foreach (var order in orders)
        {
            if (batches is [.., var last] && last.Count < venue.BatchSize && MayShareRequest(last[0], order))
            {
                last.Add(order);
            }
            else
            {
                batches.Add([order]);
            }
        }

        return batches;
    }

    private bool MayShareRequest(TrackedOrder first, TrackedOrder next) =>
        !TravelsAlone(first) && !TravelsAlone(next) && !(venue.PrioritizesPostOnlyBatches && (first.Terms.Type == OrderType.PostOnly) != (next.Terms.Type == OrderType.PostOnly));

    // No exchange takes a TWAP in one request with other orders, and an exit that has to wait for the rules or for a price must hold up no other.
    private bool TravelsAlone(TrackedOrder order) =>
        order.Terms.Twap is not null || order.AwaitsRules || (order is { IsExit: true, Terms.IsPricedWhenSent: true } && books.Find(order.Terms.TradingPair) is null);

    private Lane LaneOf(bool isExit) => isExit ? _exits : _others;

    private Lane? NextLane() => (MayStart(_exits), MayStart(_others)) switch
    {
        (true, true) => _exits.Batches.Peek().Number < _others.Batches.Peek().Number ? _exits : _others,
        (true, false) => _exits,
        (false, true) => _others,
        _ => null,
    };

    // A stale batch needs no free slot, because it is only failed.
    private bool MayStart(Lane lane) => lane.Batches.TryPeek(out var batch) && (lane.InFlight < limits.MaxRequestsInFlight || clock.Elapsed >= batch.StaleAt);

    private sealed class Lane
    {
        // A batch holds at least one order, so the limit on Waiting bounds this too.
        public Queue<OrderBatch> Batches { get; } = new();

        public int Waiting { get; set; }

        public int InFlight { get; set; }
    }
}
