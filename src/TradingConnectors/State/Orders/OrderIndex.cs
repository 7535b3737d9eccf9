namespace TradingConnectors.State;

/// <summary>Every live order and the most recently finished ones, by each of their three ids.</summary>
internal sealed class OrderIndex(int maxFinished)
{
    private readonly Dictionary<ClientOrderId, TrackedOrder> _live = [];
    private readonly Dictionary<ClientOrderId, TrackedOrder> _finished = [];
    private readonly Dictionary<string, TrackedOrder> _byWireId = [];
    private readonly Dictionary<ExchangeOrderId, TrackedOrder> _byExchangeId = [];

    // Orders that never went out have a queue of their own, so that a flood of them cannot push out one that a late fill may name.
    private readonly Queue<TrackedOrder> _finishedSent = new();
    private readonly Queue<TrackedOrder> _finishedUnsent = new();
    private long _retired;

    /// <summary>An order that was placed elsewhere has been added.</summary>
    public event Action<TrackedOrder>? Adopted;

    public int LiveCount => _live.Count;

    /// <summary>The live orders, oldest first.</summary>
    public List<TrackedOrder> Live() => [.. _live.Values.OrderBy(order => order.Serial)];

    /// <summary>The same as the exchange sees them, with each open part of a modified order on its own.</summary>
    public List<TrackedOrder> LiveParts() => [.. Live().SelectMany(order => order.OpenParts)];

    public TrackedOrder? Find(ClientOrderId id) => _live.GetValueOrDefault(id) ?? _finished.GetValueOrDefault(id);

    public TrackedOrder? Find(ExchangeOrderId id) => _byExchangeId.GetValueOrDefault(id);

    /// <summary>The order that a report names. A second order under one of our wire ids is not ours.</summary>
    public TrackedOrder? Find(string? wireId, ExchangeOrderId? exchangeId)
    {
        if (exchangeId is { } id && _byExchangeId.TryGetValue(id, out var bound))
        {
            return bound;
        }

        return wireId is not null && _byWireId.TryGetValue(wireId, out var order) && (order.ExchangeId is null || exchangeId is null) ? order : null;
    }

    /// <summary>Takes the orders that a journal kept, oldest first.</summary>
    public void Restore(List<TrackedOrder> orders)
    {
        foreach (var order in orders.Where(order => !order.IsUnbound))
        {
            if (order.Ticket is { } ticket)
            {
                Bind(order, ticket.WireId);
            }

            if (order.ExchangeId is { } id)
            {
                Bind(order, id);
            }
        }

        foreach (var order in orders.Where(order => order.ClosedAs is null))
        {
            _live[order.Id] = order.Chain?.Head ?? order;
        }

        foreach (var order in orders.Where(order => order.IsDone).OrderBy(order => order.RetiredAs))
        {
            if (order.ClosedAs is not null)
            {
                _finished[order.Id] = order;
            }

            _retired = order.RetiredAs;
            QueueOf(order).Enqueue(order);
        }
    }

    /// <summary>Unbinds every order that has ended.</summary>
    public void UnbindFinished() => _finishedSent.Where(order => !order.IsUnbound).ToList().ForEach(Unbind);

    public void Add(TrackedOrder order)
    {
        _live.Add(order.Id, order);
        if (order.IsExternal)
        {
            Adopted?.Invoke(order);
        }
    }

    public void Bind(TrackedOrder order, string wireId) => _byWireId[wireId] = order;

    public void Bind(TrackedOrder order, ExchangeOrderId id)
    {
        order.AssignExchangeId(id);
        _byExchangeId[id] = order;
    }

    /// <summary>The caller's order has ended with this part, and is remembered for as long as the part is.</summary>
    public void Close(TrackedOrder order)
    {
        _live.Remove(order.Id);
        _finished.Add(order.Id, order);
    }

    /// <summary>An order, or a part of one, has ended on the exchange.</summary>
    public void Retire(TrackedOrder order)
    {
        var queue = QueueOf(order);
        order.Retire(++_retired);
        queue.Enqueue(order);
        while (queue.Count > maxFinished)
        {
            var oldest = queue.Dequeue();
            if (_finished.GetValueOrDefault(oldest.Id) == oldest)
            {
                _finished.Remove(oldest.Id);
                oldest.Chain?.Forget();
            }

            oldest.Forget();
            Unbind(oldest);
        }
    }

    /// <summary>From now on, what the exchange says under this order's ids is about an external order.</summary>
    public void Unbind(TrackedOrder order)
    {
        order.Unbind();
        if (order.Ticket is { WireId: var wireId } && _byWireId.GetValueOrDefault(wireId) == order)
        {
            _byWireId.Remove(wireId);
        }

        if (order.ExchangeId is { } id && Find(id) == order)
        {
            _byExchangeId.Remove(id);
        }
    }

    private Queue<TrackedOrder> QueueOf(TrackedOrder order) => order.IsUnsent ? _finishedUnsent : _finishedSent;
}
