namespace TradingConnectors.Cli;

/// <summary>
/// Turns a journal's events into each order as it stood last, oldest first, without holding them all. Events come nearly
/// in the order of placing, so a window of recent orders sorts most of them. The outliers are kept from one reading to
/// the next: orders that outlive the window, or that turn up behind it.
/// </summary>
internal sealed class OrderSorter
{
    public const int DefaultWindow = 2000;

    /// <summary>Stands for the sequence number of a remembered order, which is newer than its events, and may have none.</summary>
    private const long AfterAllEvents = long.MaxValue / 2;

    private readonly Dictionary<Key, Entry> _outliers = [];
    private readonly int _windowSize;

    /// <param name="remembered">The orders in the journal's state.</param>
    /// <param name="windowSize">How many recent orders are held.</param>
    public OrderSorter(IEnumerable<InFlightOrder> remembered, int windowSize)
    {
        _windowSize = windowSize;
        foreach (var order in remembered)
        {
            _outliers[new(order)] = new(order, AfterAllEvents + _outliers.Count);
        }
    }

    /// <summary>Whether the last <see cref="Survey"/> gave each order exactly once. If not, the next one will.</summary>
    public bool IsExact { get; private set; }

    /// <summary>The orders in no particular order. It finds the outliers.</summary>
    public IEnumerable<InFlightOrder> Survey(IEnumerable<ConnectorEvent> events)
    {
        IsExact = true;
        foreach (var entry in Slide(events))
        {
            if (entry.Order.IsDone)
            {
                yield return entry.Order;
            }
            else
            {
                _outliers[new(entry.Order)] = entry;
            }
        }

        foreach (var entry in _outliers.Values)
        {
            yield return entry.Order;
        }
    }

    /// <summary>The orders by the time of placing. It needs an exact survey of the same events.</summary>
    public IEnumerable<InFlightOrder> Sort(IEnumerable<ConnectorEvent> events)
    {
        var outliers = new Queue<Entry>(_outliers.Values.OrderBy(entry => entry.Place));
        foreach (var entry in Slide(events))
        {
            while (outliers.TryPeek(out var outlier) && outlier.Place.CompareTo(entry.Place) < 0)
            {
                yield return outliers.Dequeue().Order;
            }

            yield return entry.Order;
        }

        foreach (var outlier in outliers)
        {
            yield return outlier.Order;
        }
    }

    /// <summary>The orders that are no outliers, as they leave the window.</summary>
    private IEnumerable<Entry> Slide(IEnumerable<ConnectorEvent> events)
    {
        var window = new Dictionary<Key, Entry>();
        var oldestFirst = new PriorityQueue<Entry, (DateTimeOffset, long)>();
        DateTimeOffset? passed = null;
        foreach (var next in events.OfType<OrderEvent>())
        {
            var key = new Key(next.Order);
            if (_outliers.TryGetValue(key, out var entry) || window.TryGetValue(key, out entry))
            {
                entry.Update(next);
                continue;
            }

            entry = new(next.Order, next.Sequence);
            if (key.CreatedAt < passed || (key.CreatedAt == passed && next is not (OrderCreated or OrderFailed)))
            {
                // It may have left the window already, as an order with a late fill has.
                _outliers[key] = entry;
                IsExact = false;
                continue;
            }

            window[key] = entry;
            oldestFirst.Enqueue(entry, entry.Place);
            if (window.Count > _windowSize)
            {
                var oldest = oldestFirst.Dequeue();
                window.Remove(new(oldest.Order));
                passed = oldest.Order.CreatedAt;
                yield return oldest;
            }
        }

        while (oldestFirst.Count > 0)
        {
            yield return oldestFirst.Dequeue();
        }
    }

    /// <summary>A caller may use an id again once its order has been forgotten.</summary>
    private readonly record struct Key(ClientOrderId Id, DateTimeOffset CreatedAt)
    {
        public Key(InFlightOrder order)
            : this(order.ClientOrderId, order.CreatedAt)
        {
        }
    }

    private sealed class Entry(InFlightOrder order, long sequence)
    {
        private long _asOf = sequence;

        public InFlightOrder Order { get; private set; } = order;

        public (DateTimeOffset CreatedAt, long FirstSequence) Place { get; private set; } = (order.CreatedAt, sequence);

        public void Update(OrderEvent next)
        {
            Place = (Place.CreatedAt, Math.Min(Place.FirstSequence, next.Sequence));
            if (next.Sequence > _asOf)
            {
                _asOf = next.Sequence;
                Order = next.Order;
            }
        }
    }
}
