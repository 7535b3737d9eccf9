namespace TradingConnectors.State;

/// <summary>The orders that are unconfirmed, in the order in which they became so.</summary>
internal sealed class UnconfirmedOrders(Clock clock)
{
    private readonly LinkedList<TimeSpan> _since = [];
    private readonly Dictionary<TrackedOrder, LinkedListNode<TimeSpan>> _places = [];

    public int Count => _places.Count;

    public TimeSpan OldestAge => _since.First is { } oldest ? clock.Elapsed - oldest.Value : TimeSpan.Zero;

    public void Add(TrackedOrder order) => _places.Add(order, _since.AddLast(clock.Elapsed));

    public void Remove(TrackedOrder order)
    {
        if (order.IsUnconfirmed && _places.Remove(order, out var place))
        {
            _since.Remove(place);
            order.MarkUnconfirmed(false);
        }
    }
}
