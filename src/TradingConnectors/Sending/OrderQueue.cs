using System.Threading.Channels;
using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>Tracks new orders at once, and starts their deliveries in the order they were placed.</summary>
internal sealed class OrderQueue(ConnectorCore core)
{
    // The limit is on orders and is kept by _waiting: a batch holds at least one, so the channel is bounded too.
    private readonly Channel<Batch> _batches = Channel.CreateUnbounded<Batch>(new UnboundedChannelOptions { SingleReader = true });
    private readonly WorkCount _inFlight = new(core.Gate);
    private readonly int _batchSize = Math.Max(1, core.Venue.MaxBatchSize);
    private int _waiting;

    public Settler Settler { get; } = new(core);

    /// <summary>Read under the gate: how many orders wait for their turn.</summary>
    public int Waiting => _waiting;

    public ClientOrderId[] Place(IReadOnlyList<OrderRequest> requests)
    {
        var checkedRequests = Check(requests);
        var ids = new ClientOrderId[checkedRequests.Length];
        var accepted = new List<TrackedOrder>(ids.Length);
        lock (core.Gate)
        {
            var supplied = RequireUnusedIds(checkedRequests);
            for (var index = 0; index < ids.Length; index++)
            {
                var order = Track(checkedRequests[index].Terms, supplied);
                ids[index] = order.Id;
                Admit(order, checkedRequests[index].Refusal, accepted);
            }

            Enqueue(accepted);
        }

        return ids;
    }

    /// <summary>Places the first request with the others attached to it.</summary>
    public ClientOrderId[] PlaceWithExits(IReadOnlyList<OrderRequest> requests)
    {
        var checkedRequests = Check(requests);
        var groupRefusal = AttachedExits.Check(Array.ConvertAll(checkedRequests, each => each.Terms), core.Venue);
        lock (core.Gate)
        {
            var supplied = RequireUnusedIds(checkedRequests);
            var orders = checkedRequests.Select(each => Track(each.Terms, supplied)).ToList();
            orders[0].Exits = orders[1..];
            orders[1..].ForEach(exit => exit.EntryId = orders[0].Id);
            var refusals = orders.Zip(checkedRequests, (order, each) => RefusalFor(order, each.Refusal)).ToArray();
            if ((Array.Find(refusals, refusal => refusal is not null) is { } first ? AttachedExits.Sharing(first) : groupRefusal) is { } shared)
            {
                foreach (var (order, own) in orders.Zip(refusals))
                {
                    core.Tracker.Fail(order, own ?? shared);
                }
            }
            else
            {
                orders.ForEach(Count);
                EnqueueBatch([.. orders]);
            }

            return [.. orders.Select(order => order.Id)];
        }
    }

    /// <summary>Call under the gate: fails a tracked order that may not go out, and adds one that may to the list.</summary>
    public void Admit(TrackedOrder order, Refusal? fault, List<TrackedOrder> accepted)
    {
        if (RefusalFor(order, fault) is { } refusal)
        {
            core.Tracker.Fail(order, refusal);
        }
        else
        {
            Count(order);
            accepted.Add(order);
        }
    }

    /// <summary>Call under the gate with the orders that were admitted.</summary>
    public void Enqueue(List<TrackedOrder> accepted)
    {
        for (var start = 0; start < accepted.Count;)
        {
            // No exchange takes a TWAP in one request with other orders.
            var count = Math.Min(_batchSize, accepted.Count - start);
            var twap = accepted.FindIndex(start, count, order => order.Terms.Twap is not null);
            count = twap < 0 ? count : Math.Max(1, twap - start);
            EnqueueBatch(accepted.GetRange(start, count));
            start += count;
        }
    }

    public async Task RunAsync()
    {
        while (await _batches.Reader.WaitToReadAsync(core.Work.Token))
        {
            while (_batches.Reader.TryRead(out var batch))
            {
                await WaitForTurnAsync(batch);
                lock (core.Gate)
                {
                    _waiting -= batch.Orders.Count;
                }

                _inFlight.Begin();
                core.Work.StartInline(new Delivery(core, batch.Orders, batch.QueuedAt, _inFlight, Settler).RunAsync);
                lock (core.Gate)
                {
                    // The venue may not have given the tickets at once.
                    core.Changes?.Flush();
                }
            }
        }
    }

    private TrackedOrder Track(OrderRequest terms, HashSet<ClientOrderId>? supplied)
    {
        var order = core.Tracker.Track(terms, supplied);
        core.Telemetry.Placed(order);
        return order;
    }

    private void Count(TrackedOrder order)
    {
        _waiting++;
        core.Risk.Count(order);
    }

    private void EnqueueBatch(List<TrackedOrder> orders)
    {
        core.FirstAttempts.Begin();
        _batches.Writer.TryWrite(new Batch(orders, core.Clock.Elapsed));
        if (core.Changes is { } changes && !_inFlight.IsBelow(core.Options.MaxRequestsInFlight))
        {
            // Orders that have to wait for their turn are journalled meanwhile.
            changes.Flush();
        }
    }

    private Refusal? RefusalFor(TrackedOrder order, Refusal? fault) =>
        core.Status.RefusalFor(order.Terms) ?? fault ?? core.Risk.Check(order) ?? core.Journal?.Fault ?? RefusalForLoad(order.Terms);

    private Refusal? RefusalForLoad(OrderRequest terms)
    {
        if (Settler.IsFull && !terms.ReduceOnly)
        {
            return Refusals.TooManyUnconfirmed;
        }

        return _waiting < core.Options.MaxQueuedOrders ? null : Refusals.QueueFull;
    }

    /// <summary>Waits for a free slot, or until the batch is stale and its delivery will only fail it.</summary>
    private async ValueTask WaitForTurnAsync(Batch batch)
    {
        var limit = core.Options.MaxRequestsInFlight;
        var staleAt = batch.QueuedAt + core.Options.MaxQueueTime;
        while (!_inFlight.IsBelow(limit) && core.Clock.Elapsed < staleAt)
        {
            await core.Clock.ByAsync(staleAt, token => _inFlight.UntilBelowAsync(limit, token), core.Work.Token);
        }
    }

    private (OrderRequest Terms, Refusal? Refusal)[] Check(IReadOnlyList<OrderRequest> requests)
    {
        var checkedRequests = new (OrderRequest Terms, Refusal? Refusal)[requests.Count];
        for (var index = 0; index < checkedRequests.Length; index++)
        {
            checkedRequests[index] = core.CheckRequest(requests[index]);
        }

        return checkedRequests;
    }

    // A failure event under a used id would become part of another order's story, so this is an exception.
    private HashSet<ClientOrderId>? RequireUnusedIds((OrderRequest Terms, Refusal? Refusal)[] requests)
    {
        HashSet<ClientOrderId>? supplied = null;
        foreach (var (terms, _) in requests)
        {
            if (terms.ClientOrderId is { } id && (core.Tracker.Orders.Find(id) is not null || !(supplied ??= []).Add(id)))
            {
                throw new ArgumentException($"The client order id '{id}' is already in use.", nameof(requests));
            }
        }

        return supplied;
    }

    private readonly record struct Batch(List<TrackedOrder> Orders, TimeSpan QueuedAt);
}
