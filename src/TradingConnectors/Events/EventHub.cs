using Microsoft.Extensions.Logging;
using TradingConnectors.Journals;

namespace TradingConnectors;

/// <summary>Numbers events and hands them to the subscriptions. Publishing happens under the gate and never waits.</summary>
internal sealed class EventHub(Lock gate, string connectorName, string firstStreamId, int capacity, TimeProvider time, ILogger logger)
{
    private readonly List<EventSubscription> _subscriptions = [];
    private long _lastPublished;
    private bool _ended;

    /// <summary>For the connector's own parts: raised under the gate with each event, before any journal has it.</summary>
    public event Action<ConnectorEvent>? Raised;

    public string StreamId { get; private set; } = firstStreamId;

    public long LastRaised { get; private set; }

    /// <summary>If set, it takes each event first, and delivers it once it is committed.</summary>
    public JournalWriter? Journal { get; set; }

    /// <summary>Takes up a journal's stream.</summary>
    public void Continue(string streamId, long lastSequence)
    {
        StreamId = streamId;
        LastRaised = lastSequence;
        _lastPublished = lastSequence;
    }

    public EventSubscription Subscribe(Journal journal, long afterSequence)
    {
        EventSubscription subscription;
        lock (gate)
        {
            // A reader of the file can be ahead of the subscribers, but never of the events that were raised.
            if (afterSequence > LastRaised)
            {
                throw journal.Lacks(FormattableString.Invariant($"ends at event {LastRaised}, so {afterSequence} is of another stream or was not journalled."), LastRaised);
            }

            subscription = Subscribe();
            subscription.Resume(afterSequence, new EventHistory(journal, StreamId, afterSequence, _lastPublished, Journal!.Backlog()));
        }

        subscription.LoadHistory();
        return subscription;
    }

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
        next.Sequence = ++LastRaised;
        next.Timestamp = time.GetUtcNow();
        next.ConnectorName = connectorName;
        next.StreamId = StreamId;
        Raised?.Invoke(next);
        if (Journal is null)
        {
            Deliver(next);
        }
        else
        {
            Journal.Add(next);
        }
    }

    public void Deliver(ConnectorEvent next)
    {
        _lastPublished = next.Sequence;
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
