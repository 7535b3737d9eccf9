using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>
/// Starts the deliveries of admitted orders, in the order they were placed. Exits have a lane of their own, with its own limits, and
/// so overtake other orders only when those have to wait. Used under the gate, except for running.
/// </summary>
internal sealed class Dispatcher(ConnectorCore core)
{
    private readonly int _batchSize = Math.Max(1, core.Venue.MaxBatchSize);
    private readonly bool _keepsPostOnlyApart = core.Venue.PrioritizesPostOnlyBatches;
    private readonly Condition _turn = new(core.Gate);
    private readonly Lane _exits = new();
    private readonly Lane _others = new();
    private long _batchCount;

    public Settler Settler { get; } = new(core);

    /// <summary>How many orders wait for their turn.</summary>
    public int Waiting => _exits.Waiting + _others.Waiting;

    public Refusal? RefusalForLoad(TrackedOrder order)
    {
        if (!order.IsExit && Settler.IsFull)
        {
            return Refusals.TooManyUnconfirmed;
        }

        return LaneOf(order).Waiting < core.Options.MaxQueuedOrders ? null : Refusals.QueueFull;
    }

    /// <summary>An order was admitted, and counts against those after it.</summary>
    public void Count(TrackedOrder order) => LaneOf(order).Waiting++;

    /// <summary>Takes the orders that one call has had admitted.</summary>
    public void Enqueue(List<TrackedOrder> accepted)
    {
        var batches = InBatches(accepted);
        if (_others.InFlight + _others.Batches.Count + batches.Count <= core.Options.MaxRequestsInFlight || !accepted.Exists(order => order.IsExit))
        {
            batches.ForEach(EnqueueBatch);
            return;
        }

        var overtaking = Overtaking(accepted);
        InBatches(overtaking).ForEach(batch => Enqueue(batch, _exits));
        InBatches([.. accepted.Except(overtaking)]).ForEach(batch => Enqueue(batch, _others));
    }

    /// <summary>Takes orders that have to travel in one request.</summary>
    public void EnqueueBatch(List<TrackedOrder> orders) => Enqueue(orders, orders.TrueForAll(order => order.IsExit) ? _exits : _others);

    private void Enqueue(List<TrackedOrder> orders, Lane lane)
    {
        core.FirstAttempts.Begin();
        lane.Batches.Enqueue(new Batch(orders, core.Clock.Elapsed, ++_batchCount));
        _turn.Notify();
        if (lane.InFlight >= core.Options.MaxRequestsInFlight)
        {
            // Orders that have to wait for their turn are journalled meanwhile.
            core.Changes?.Flush();
        }
    }

    /// <summary>Call as time passes.</summary>
    public void Tick() => _turn.Notify();

    public async Task RunAsync()
    {
        while (await _turn.UntilAsync(() => NextLane() is not null, core.Work.Token) && !core.Work.Token.IsCancellationRequested)
        {
            core.Work.StartInline(core.Locked(TakeNext).RunAsync);
            lock (core.Gate)
            {
                // The venue may not have given the tickets at once.
                core.Changes?.Flush();
            }
        }
    }

    // No exchange takes a TWAP in one request with other orders, and an exit that has to wait for the rules or for a price must hold up no other.
    private bool TravelsAlone(TrackedOrder order) =>
        order.Terms.Twap is not null || order.AwaitsRules || (order.IsExit && MarketPricing.IsNeeded(order) && core.Books.Find(order.Terms.TradingPair) is null);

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
            else if (core.Account.Positions.Of(pair).IsReducedBy(side) || !entries.Contains((pair, side == Side.Buy ? Side.Sell : Side.Buy)))
            {
                exits.Add(order);
            }
        }

        return exits;
    }

    private List<List<TrackedOrder>> InBatches(List<TrackedOrder> orders)
    {
        var batches = new List<List<TrackedOrder>>(1);
        for (var start = 0; start < orders.Count;)
        {
            var count = 1;
            while (count < _batchSize && start + count < orders.Count && MayShareRequest(orders[start], orders[start + count]))
            {
                count++;
            }

            batches.Add(orders.GetRange(start, count));
            start += count;
        }

        return batches;
    }

    private bool MayShareRequest(TrackedOrder first, TrackedOrder next) =>
        !TravelsAlone(first) && !TravelsAlone(next) && !(_keepsPostOnlyApart && (first.Terms.Type == OrderType.PostOnly) != (next.Terms.Type == OrderType.PostOnly));

    private Lane LaneOf(TrackedOrder order) => order.IsExit ? _exits : _others;

    private Lane? NextLane() => (MayStart(_exits), MayStart(_others)) switch
    {
        (true, true) => _exits.Batches.Peek().Number < _others.Batches.Peek().Number ? _exits : _others,
        (true, false) => _exits,
        (false, true) => _others,
        _ => null,
    };

    // A stale batch needs no free slot, because its delivery only fails it.
    private bool MayStart(Lane lane) => lane.Batches.TryPeek(out var batch)
        && (lane.InFlight < core.Options.MaxRequestsInFlight || core.Clock.Elapsed >= batch.QueuedAt + core.Options.MaxQueueTime);

    // Only the running loop takes a slot, so a batch that was free to start still is.
    private Delivery TakeNext()
    {
        var lane = NextLane()!;
        var batch = lane.Batches.Dequeue();
        lane.InFlight++;
        foreach (var order in batch.Orders)
        {
            LaneOf(order).Waiting--;
        }

        return new Delivery(core, batch.Orders, batch.QueuedAt, () => Release(lane), Settler);
    }

    private void Release(Lane lane)
    {
        lock (core.Gate)
        {
            lane.InFlight--;
            _turn.Notify();
        }
    }

    private readonly record struct Batch(List<TrackedOrder> Orders, TimeSpan QueuedAt, long Number);

    private sealed class Lane
    {
        // A batch holds at least one order, so the limit on Waiting bounds this too.
        public Queue<Batch> Batches { get; } = new();

        public int Waiting { get; set; }

        public int InFlight { get; set; }
    }
}
