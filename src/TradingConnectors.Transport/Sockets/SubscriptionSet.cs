namespace TradingConnectors.Transport;

/// <summary>The subscriptions that are wanted, and how far each has got on the current connection. Not thread-safe.</summary>
internal sealed class SubscriptionSet
{
    private readonly OrderedDictionary<string, Entry> _entries = [];

    public bool AllAcknowledged => _entries.Values.All(entry => entry.IsAcknowledged);

    /// <summary>The subscription that has waited longest for its answer, and the timestamp of its request.</summary>
    public (string Key, long SentAt)? OldestUnanswered =>
        _entries.Values.Where(entry => entry is { SentAt: not null, IsAcknowledged: false }).MinBy(entry => entry.SentAt) is { SentAt: { } sentAt } oldest
            ? (oldest.Subscription.Key, sentAt)
            : null;

    /// <summary>Adds a subscription unless its key is there. The task gives null on the first acknowledgement, or else why none will come.</summary>
    public Task<string?> Add(Subscription subscription)
    {
        _entries.TryAdd(subscription.Key, new Entry(subscription));
        return _entries[subscription.Key].FirstAnswer.Task;
    }

    /// <summary>The requests that the current connection has yet to send. They count as sent from the given timestamp.</summary>
    public List<string> TakeUnsent(long now)
    {
        var requests = new List<string>();
        foreach (var entry in _entries.Values.Where(entry => entry.SentAt is null))
        {
            entry.SentAt = now;
            requests.Add(entry.Subscription.Request);
        }

        return requests;
    }

    /// <summary>Records an answer. False means that it is about nothing that this connection asked for.</summary>
    public bool Apply(SubscriptionAnswer answer)
    {
        if (!_entries.TryGetValue(answer.Key, out var entry) || entry.SentAt is null)
        {
            return false;
        }

        entry.IsAcknowledged = answer.Refusal is null;

        // One that has never worked is given up, or it would end every later connection too.
        if (entry.FirstAnswer.TrySetResult(answer.Refusal) && !entry.IsAcknowledged)
        {
            _entries.Remove(answer.Key);
        }

        return true;
    }

    /// <summary>Starts afresh for a new connection.</summary>
    public void Reset()
    {
        foreach (var entry in _entries.Values)
        {
            entry.SentAt = null;
            entry.IsAcknowledged = false;
        }
    }

    /// <summary>Releases whoever still waits for a first answer.</summary>
    public void Abandon(string cause)
    {
        foreach (var entry in _entries.Values)
        {
            entry.FirstAnswer.TrySetResult(cause);
        }
    }

    private sealed class Entry(Subscription subscription)
    {
        public Subscription Subscription { get; } = subscription;

        public TaskCompletionSource<string?> FirstAnswer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public long? SentAt { get; set; }

        public bool IsAcknowledged { get; set; }
    }
}
