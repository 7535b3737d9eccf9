using Microsoft.Extensions.Logging;

namespace TradingConnectors.Publishing;

/// <summary>
/// Hands events to the subscriptions, and never waits for one. With a journal it holds each event back until that is committed,
/// unless the journal is failing. It is thread-safe.
/// </summary>
internal sealed class EventHub(Journal? journal, string streamId, long lastSequence, int capacity, ILogger logger)
{
    /// <summary>How many events wait in memory for a journal that cannot be written. Older ones never reach it.</summary>
    private const int MaxBacklog = 100_000;

    private readonly Lock _lock = new();
    private readonly List<EventSubscription> _subscriptions = [];
    private readonly Queue<ConnectorEvent> _uncommitted = new();
    private readonly Queue<ConnectorEvent> _unpublished = new();
    private long _lastRaised = lastSequence;
    private long _lastPublished = lastSequence;
    private bool _isJournalFailing;
    private bool _hasEnded;

    public EventSubscription Subscribe()
    {
        var subscription = new EventSubscription(capacity, Leave);
        lock (_lock)
        {
            if (_hasEnded)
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

    public EventSubscription Subscribe(long afterSequence)
    {
        var history = journal ?? throw new InvalidOperationException("Resuming needs a journal: set ConnectorOptions.Journal.");
        EventSubscription subscription;
        lock (_lock)
        {
            // A reader of the file can be ahead of the subscribers, but never of the events that were raised.
            if (afterSequence > _lastRaised)
            {
                throw history.Lacks(FormattableString.Invariant($"ends at event {_lastRaised}, so {afterSequence} is of another stream or was not journalled."), _lastRaised);
            }

            subscription = Subscribe();
            subscription.Resume(afterSequence, new EventHistory(history, streamId, afterSequence, _lastPublished, [.. _uncommitted.Take(_uncommitted.Count - _unpublished.Count)]));
        }

        subscription.LoadHistory();
        return subscription;
    }

    public void Add(ConnectorEvent next)
    {
        lock (_lock)
        {
            _lastRaised = next.Sequence;
            if (journal is null)
            {
                Deliver(next);
            }
            else if (!_hasEnded)
            {
                _uncommitted.Enqueue(next);
                _unpublished.Enqueue(next);
                PublishIfFailing();
            }
        }
    }

    /// <summary>The events up to a sequence number that the journal lacks.</summary>
    public ConnectorEvent[] Uncommitted(long upTo)
    {
        lock (_lock)
        {
            return [.. _uncommitted.TakeWhile(next => next.Sequence <= upTo)];
        }
    }

    public void Note(JournalChanged change)
    {
        lock (_lock)
        {
            _isJournalFailing = change.IsFailing;
            while (_uncommitted.TryPeek(out var next) && next.Sequence <= change.LastSequence)
            {
                _uncommitted.Dequeue();
            }

            Publish(change.LastSequence, isJournalled: true);
            PublishIfFailing();
        }
    }

    /// <summary>
    /// Ends the subscriptions. An event that missed the last commit is never published: the next run gives out its
    /// sequence number again, so a subscriber that had it could not resume.
    /// </summary>
    public void End()
    {
        lock (_lock)
        {
            _hasEnded = true;
            _subscriptions.ForEach(subscription => subscription.End());
            _subscriptions.Clear();
        }
    }

    private void PublishIfFailing()
    {
        if (_isJournalFailing)
        {
            Publish(long.MaxValue, isJournalled: false);
            while (_uncommitted.Count > MaxBacklog)
            {
                _uncommitted.Dequeue();
            }
        }
    }

    private void Publish(long upTo, bool isJournalled)
    {
        while (_unpublished.TryPeek(out var next) && next.Sequence <= upTo)
        {
            next.WasCommitted = isJournalled;
            Deliver(_unpublished.Dequeue());
        }
    }

    private void Deliver(ConnectorEvent next)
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

    private void Leave(EventSubscription subscription)
    {
        lock (_lock)
        {
            _subscriptions.Remove(subscription);
        }
    }
}
