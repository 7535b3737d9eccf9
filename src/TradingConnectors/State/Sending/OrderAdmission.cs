using System.Diagnostics;

namespace TradingConnectors.State;

/// <summary>Tracks new orders at once, and admits to the <see cref="SendQueue"/> those that may go out.</summary>
internal sealed class OrderAdmission(OrderTracker tracker, Readiness readiness, WindDown windDown, RiskChecks risk, LossLimits lossLimits, JournalProgress journal, SendQueue queue, Effects effects)
{
    /// <summary>Places the requests. The activity is given only while telemetry is listening.</summary>
    public ClientOrderId[] Place(CheckedRequest[] requests, ActivityContext? activity)
    {
        var supplied = RequireUnusedIds(requests);
        lossLimits.Check();
        var ids = new ClientOrderId[requests.Length];
        var accepted = new List<TrackedOrder>(ids.Length);
        for (var index = 0; index < ids.Length; index++)
        {
            // The cached trading rules may be out of date, so an exit that they refuse is checked again after they have been reread.
            var (terms, fault) = requests[index];
            var order = Track(terms, supplied, activity, awaitsRules: fault?.Reason is EndReason.UnknownPair or EndReason.MarketClosed or EndReason.BelowMinimum);
            ids[index] = order.Id;
            Admit(order, order.AwaitsRules ? null : fault, accepted);
        }

        queue.Enqueue(accepted);
        return ids;
    }

    /// <summary>Places the first request with the others attached to it. If one of them is refused, or the group is, all fail.</summary>
    public ClientOrderId[] PlaceWithExits(CheckedRequest[] requests, Refusal? groupRefusal, ActivityContext? activity)
    {
        var supplied = RequireUnusedIds(requests);
        lossLimits.Check();
        var orders = requests.Select(each => Track(each.Terms, supplied, activity, awaitsRules: false)).ToList();
        orders[0].Attach(orders[1..]);
        orders[1..].ForEach(exit => exit.AttachTo(orders[0].Id, orders[0].IsExit));
        var refusals = orders.Zip(requests, (order, each) => RefusalFor(order, each.Refusal)).ToArray();
        if ((Array.Find(refusals, refusal => refusal is not null) is { } first ? AttachedExits.Sharing(first) : groupRefusal) is { } shared)
        {
            foreach (var (order, own) in orders.Zip(refusals))
            {
                tracker.Fail(order, own ?? shared);
            }
        }
        else
        {
            orders.ForEach(Reserve);
            queue.EnqueueTogether([.. orders]);
        }

        return [.. orders.Select(order => order.Id)];
    }

    /// <summary>Tracks a request only to fail it, unsent.</summary>
    public ClientOrderId Refuse(CheckedRequest request, Refusal refusal)
    {
        var order = tracker.Track(request.Terms, RequireUnusedIds([request]));
        tracker.Fail(order, refusal);
        return order.Id;
    }

    /// <summary>Why a request would fail if it were placed now. Nothing is tracked or counted.</summary>
    public Refusal? Check(CheckedRequest request)
    {
        RequireUnusedIds([request]);
        lossLimits.Check();
        var order = new TrackedOrder(0, default, request.Terms, default);
        if (risk.IsExit(request.Terms))
        {
            order.MarkAsExit(awaitsRules: false);
        }

        return RefusalFor(order, request.Refusal) ?? (risk.WatchedMarket(order.Terms) is { } market ? risk.CheckAtMark(order, market) : null);
    }

    /// <summary>Tracks the order that is to take the place of another's current part, and adds it to the list if it may go out.</summary>
    public void AdmitReplacement(TrackedOrder order, CheckedRequest remainder, decimal total, bool isTrim, List<TrackedOrder> accepted)
    {
        var replacement = tracker.TrackReplacement(order, remainder.Terms, total, isTrim);
        if (risk.IsExit(remainder.Terms))
        {
            replacement.MarkAsExit(awaitsRules: false);
        }

        Admit(replacement, remainder.Refusal, accepted);
    }

    private TrackedOrder Track(OrderRequest terms, HashSet<ClientOrderId>? supplied, ActivityContext? activity, bool awaitsRules)
    {
        var order = tracker.Track(terms, supplied);
        if (risk.IsExit(terms))
        {
            order.MarkAsExit(awaitsRules);
        }

        if (activity is { } parent)
        {
            effects.Add(new OrderPlaced(order.Id, parent));
        }

        return order;
    }

    private void Admit(TrackedOrder order, Refusal? fault, List<TrackedOrder> accepted)
    {
        if (RefusalFor(order, fault) is { } refusal)
        {
            tracker.Fail(order, refusal);
        }
        else
        {
            Reserve(order);
            accepted.Add(order);
        }
    }

    private void Reserve(TrackedOrder order)
    {
        queue.Reserve(order);
        risk.Reserve(order);
    }

    private Refusal? RefusalFor(TrackedOrder order, Refusal? fault) => (fault is { Reason: EndReason.ReadOnly } ? fault : null)
        ?? windDown.RefusalFor(order)
        ?? readiness.RefusalFor(order)
        ?? fault
        ?? risk.Check(order)
        ?? (order.MayLeaveUnjournalled ? null : journal.Fault)
        ?? queue.RefusalFor(order);

    // A failure event under a used id would be taken for an event of the other order, so this is an exception.
    private HashSet<ClientOrderId>? RequireUnusedIds(CheckedRequest[] requests)
    {
        HashSet<ClientOrderId>? supplied = null;
        foreach (var (terms, _) in requests)
        {
            if (terms.ClientOrderId is { } id && (tracker.Orders.Find(id) is not null || !(supplied ??= []).Add(id)))
            {
                throw new ArgumentException($"The client order id '{id}' is already in use.", nameof(requests));
            }
        }

        return supplied;
    }
}
