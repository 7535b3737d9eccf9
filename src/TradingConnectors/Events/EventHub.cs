using Microsoft.Extensions.Logging;

namespace TradingConnectors;

/// <summary>Numbers events and hands them to the subscriptions. Publishing happens under the gate and never waits.</summary>
internal sealed class EventHub(Lock gate, string connectorName, int capacity, TimeProvider time, ILogger logger)
{
    private readonly string _streamId = Guid.NewGuid().ToString("N");
    private readonly List<EventSubscription> _subscriptions = [];
    private long _sequence;
    private bool _ended;

    public EventSubscription Subscribe()
    {
        var subscription = new EventSubscription(capacity, Leave);
        lock (gate)
        {
            if (_ended)
            {
                subscription.End();
            }
            else
            {
                _subscriptions.Add(subscription);
            }
        }

        return subscription;
    }

    public void Publish(ConnectorEvent next)
    {
        next.Sequence = ++_sequence;
        next.Timestamp = time.GetUtcNow();
        next.ConnectorName = connectorName;
        next.StreamId = _streamId;
        for (var index = _subscriptions.Count - 1; index >= 0; index--)
        {
            if (!_subscriptions[index].Offer(next))
            {
                _subscriptions.RemoveAt(index);
                logger.SubscriberOverflowed(next.Sequence - 1);
            }
        }

        logger.Published(next);
    }

    public void End()
    {
        _ended = true;
        _subscriptions.ForEach(subscription => subscription.End());
        _subscriptions.Clear();
    }

    private void Leave(EventSubscription subscription)
    {
        lock (gate)
        {
            _subscriptions.Remove(subscription);
        }
    }
}
