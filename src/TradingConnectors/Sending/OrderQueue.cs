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
    private readonly Settler _settler = new(core);
    private int _waiting;

    public ClientOrderId[] Place(IReadOnlyList<OrderRequest> requests)
    {
        var checkedRequests = new (OrderRequest Terms, Refusal? Refusal)[requests.Count];
        for (var index = 0; index < checkedRequests.Length; index++)
        {
            checkedRequests[index] = Check(requests[index]);
        }

        var batchSize = Math.Max(1, core.Venue.MaxBatchSize);
        var ids = new ClientOrderId[checkedRequests.Length];
        var accepted = new List<TrackedOrder>(ids.Length);
        lock (core.Gate)
        {
            var supplied = RequireUnusedIds(checkedRequests);
            for (var index = 0; index < ids.Length; index++)
            {
                var (terms, refusal) = checkedRequests[index];
                var order = core.Tracker.Track(terms, supplied);
                ids[index] = order.Id;
                refusal = core.Status.RefusalFor(terms) ?? refusal ?? RefusalForLoad(terms);
                if (refusal is null)
                {
                    _waiting++;
                    accepted.Add(order);
                }
                else
                {
                    core.Tracker.Fail(order, refusal);
                }
            }

            for (var start = 0; start < accepted.Count; start += batchSize)
            {
                core.FirstAttempts.Begin();
                _batches.Writer.TryWrite(new Batch(accepted.GetRange(start, Math.Min(batchSize, accepted.Count - start)), core.Clock.Elapsed));
            }
        }

        return ids;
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
                core.Work.StartInline(new Delivery(core, batch.Orders, batch.QueuedAt, _inFlight, _settler).RunAsync);
            }
        }
    }

    private Refusal? RefusalForLoad(OrderRequest terms)
    {
        if (_settler.IsFull && !terms.ReduceOnly)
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

    private (OrderRequest Terms, Refusal? Refusal) Check(OrderRequest request)
    {
        OrderRules.RequireWellFormed(request);
        if (core.Markets.Find(request.TradingPair) is not { } rule)
        {
            return (request, new Refusal(EndReason.UnknownPair, MarketCatalog.UnknownPair(request.TradingPair, core.Venue.Name)));
        }

        var (terms, refusal) = OrderRules.Apply(request, rule, core.Options);
        return (terms, refusal ?? core.Venue.Check(terms));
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
