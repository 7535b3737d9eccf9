using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>Tracks new orders at once, and admits to the <see cref="Sending.Dispatcher"/> those that may go out.</summary>
internal sealed class OrderQueue(ConnectorCore core)
{
    public Dispatcher Dispatcher { get; } = new(core);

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

                // The rules are a copy, and a copy that is out of date must not block the way out.
                var fault = checkedRequests[index].Refusal;
                order.AwaitsRules = order.IsExit && fault is { Reason: EndReason.UnknownPair or EndReason.MarketClosed or EndReason.BelowMinimum };
                Admit(order, order.AwaitsRules ? null : fault, accepted);
            }

            Dispatcher.Enqueue(accepted);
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
            foreach (var exit in orders[0].Exits)
            {
                // It closes nothing yet, and shares its entry's fate.
                exit.EntryId = orders[0].Id;
                exit.IsExit = orders[0].IsExit;
            }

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
                Dispatcher.EnqueueBatch([.. orders]);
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

    private TrackedOrder Track(OrderRequest terms, HashSet<ClientOrderId>? supplied)
    {
        var order = core.Tracker.Track(terms, supplied);
        order.IsExit = core.Risk.IsWayOut(terms);
        core.Telemetry.Placed(order);
        return order;
    }

    private void Count(TrackedOrder order)
    {
        Dispatcher.Count(order);
        core.Risk.Count(order);
    }

    private Refusal? RefusalFor(TrackedOrder order, Refusal? fault) => core.Status.RefusalFor(order)
        ?? fault
        ?? core.Risk.Check(order)
        ?? (order.MayLeaveUnjournalled ? null : core.Journal?.Fault)
        ?? Dispatcher.RefusalForLoad(order);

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
}
