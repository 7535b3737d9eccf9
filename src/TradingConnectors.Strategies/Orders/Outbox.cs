namespace TradingConnectors.Strategies;

/// <summary>
/// What a strategy has decided on one connector and not handed to it yet. Each decision is also noted on its order in the view,
/// which is saved with the state, so that a restart finds those that the connector never got.
/// </summary>
internal sealed class Outbox(Connector connector, AccountView view, TimeProvider clock)
{
    /// <summary>As long as a connector lets an order wait by default.</summary>
    private static readonly TimeSpan MaxAge = TimeSpan.FromSeconds(5);

    private readonly List<ClientOrderId> _cancels = [];
    private readonly List<ClientOrderId> _orders = [];
    private readonly HashSet<ClientOrderId> _changes = [];
    private IReadOnlyList<StrategyOrder> _restored = [];
    private bool _refusesWorkingOrders;

    public bool IsEmpty => _cancels.Count == 0 && !HasOrders;

    /// <summary>Whether it holds anything that has to wait until the state is stored. A cancel does no harm if it is repeated.</summary>
    public bool HasOrders => _orders.Count > 0 || _changes.Count > 0;

    /// <summary>Whether it holds the cancel of a protective order.</summary>
    public bool CancelsProtection => _cancels.Select(view.Find).Any(order => order is not null && IsProtective(order));

    public void Place(ClientOrderId id, OrderRequest request, ClientOrderId? entryId)
    {
        view.Set(new StrategyOrder(id, request) { RemainingAmount = Math.Max(0, request.Amount), EntryId = entryId, PlacedAt = clock.GetUtcNow() });
        _orders.Add(id);
    }

    public bool Cancel(ClientOrderId id)
    {
        var order = view.Find(id);
        if (order is { State: not OrderState.PendingCancel })
        {
            view.Set(order with { State = OrderState.PendingCancel });
            _cancels.Add(id);
        }

        return order is not null;
    }

    public bool Modify(ClientOrderId id, decimal amount, decimal price)
    {
        var order = view.Find(id);
        if (order is not null)
        {
            view.Set(order with { Change = new PendingChange(amount, price, clock.GetUtcNow()) });
            _changes.Add(id);
        }

        return order is not null;
    }

    /// <summary>Cancels the working orders that are not to be kept, and fails any more that the strategy places.</summary>
    public void BeginStop()
    {
        _refusesWorkingOrders = true;
        foreach (var order in view.Orders.Where(EndsWithStop))
        {
            Cancel(order.ClientOrderId);
        }
    }

    /// <summary>Call when the view has been restored. Its cancels go out again at once.</summary>
    public void NoteRestored()
    {
        _restored = view.Orders;
        _cancels.AddRange(_restored.Where(order => order.State == OrderState.PendingCancel).Select(order => order.ClientOrderId));
    }

    /// <summary>
    /// Takes up the restored decisions that the connector never got. Call after the missed events: until then, an order that the
    /// connector does not know may also be one that ended so long ago that it has been forgotten.
    /// </summary>
    public void ResumeRestored()
    {
        foreach (var order in _restored.Select(restored => view.Find(restored.ClientOrderId)).OfType<StrategyOrder>())
        {
            if (order.PlacedAt is not null && connector.GetOrder(order.ClientOrderId) is null)
            {
                _orders.Add(order.ClientOrderId);
            }
        }

        // A change names its terms in full, so one that the connector did get does no harm the second time.
        _changes.UnionWith(_restored.Where(order => order.Change is not null && view.Find(order.ClientOrderId)?.Change == order.Change).Select(order => order.ClientOrderId));
        _restored = [];
    }

    public void SendCancels()
    {
        _cancels.ForEach(id => connector.Cancel(id));
        _cancels.Clear();
    }

    /// <summary>Hands the orders and modifications to the connector. An order that must not go out is failed there, so that it has its event like any other.</summary>
    /// <param name="isStateStored">Whether the state that caused them is certain to be stored no later than they are.</param>
    public void SendOrders(bool isStateStored)
    {
        if (!HasOrders)
        {
            return;
        }

        List<OrderRequest> batch = [];
        foreach (var group in _orders.Select(view.Find).OfType<StrategyOrder>().GroupBy(order => order.EntryId ?? order.ClientOrderId))
        {
            Send([.. group], isStateStored, batch);
        }

        if (batch.Count > 0)
        {
            connector.Place(batch);
        }

        SendChanges(isStateStored);
        _orders.Clear();
        _changes.Clear();
    }

    /// <summary>Sends an entry with its exits, or adds a lone order to the batch.</summary>
    private void Send(List<StrategyOrder> group, bool isStateStored, List<OrderRequest> batch)
    {
        var requests = group.ConvertAll(order => order.Request with { ClientOrderId = order.ClientOrderId });
        if (FindObstacle(group, isStateStored) is var (reason, cause))
        {
            requests.ForEach(request => connector.Risk.Refuse(request, reason, $"The order was not sent, because {cause}."));
        }
        else if (group.Count > 1)
        {
            connector.PlaceWithExits(requests[0], requests[1..]);
        }
        else
        {
            batch.Add(requests[0]);
        }
    }

    private (EndReason Reason, string Cause)? FindObstacle(List<StrategyOrder> group, bool isStateStored)
    {
        var first = group[0];
        if (group.Exists(order => order.State == OrderState.PendingCancel))
        {
            return (EndReason.CancelledBeforeSending, "the strategy cancelled it first");
        }

        // A stop-loss is as good an hour later, and the position needs it all the more.
        if (IsStale(first.PlacedAt) && !IsProtective(first))
        {
            return (EndReason.QueuedTooLong, "the strategy had placed it more than 5 seconds earlier, before a restart or in a slow callback");
        }

        if (!isStateStored && !IsExit(first.Request))
        {
            return (EndReason.JournalUnwritable, "the strategy's state could not be stored first: a journal is failing or stalled");
        }

        return _refusesWorkingOrders && EndsWithStop(first) ? (EndReason.Stopped, "the strategy is stopping") : null;
    }

    private void SendChanges(bool isStateStored)
    {
        List<OrderChange> batch = [];
        foreach (var order in _changes.Select(view.Find).OfType<StrategyOrder>())
        {
            if (order.Change is { } change && MayChange(order, change, isStateStored))
            {
                batch.Add(new OrderChange { ClientOrderId = order.ClientOrderId, Amount = change.Amount, Price = change.Price });
            }
            else
            {
                // The strategy no longer wants the old terms, and must not get the new ones.
                Cancel(order.ClientOrderId);
            }
        }

        if (batch.Count > 0)
        {
            connector.Modify(batch);
        }

        SendCancels();
    }

    // As with new orders, a protective one is never too old, and an exit does not need the journal.
    private bool MayChange(StrategyOrder order, PendingChange change, bool isStateStored) =>
        IsProtective(order) || (!IsStale(change.AskedAt) && (isStateStored || IsExit(order.Request)));

    private bool IsProtective(StrategyOrder order) => OrderKinds.IsProtective(order.Request, view.PositionOf(order.TradingPair));

    private bool IsExit(OrderRequest request) => OrderKinds.IsExit(request) || (OrderKinds.IsSpotSell(request) && connector.Risk.Mode == TradingMode.ReduceOnly);

    private bool EndsWithStop(StrategyOrder order) => !order.Request.KeepOnStop && OrderKinds.IsWorking(order.Request, view.PositionOf(order.TradingPair));

    // A clock that has been set back says nothing about the age.
    private bool IsStale(DateTimeOffset? decidedAt) => (clock.GetUtcNow() - decidedAt)?.Duration() > MaxAge;
}
