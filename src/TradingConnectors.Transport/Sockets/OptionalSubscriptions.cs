using Microsoft.Extensions.Logging;

namespace TradingConnectors.Transport;

/// <summary>The subscriptions whose failure costs only themselves. Times count from any one origin. Not thread-safe.</summary>
internal sealed class OptionalSubscriptions(TimeSpan responseTimeout, ILogger logger)
{
    private const string Unanswered = "the server did not acknowledge it in time";
    private const string Harmful = "the connection ends whenever it is asked for";

    private readonly OrderedDictionary<string, OptionalSubscription> _entries = [];

    /// <summary>Adds a subscription that nobody waits for, and that is asked for again even if it has never worked.</summary>
    public void Keep(Subscription subscription) => Entry(subscription).IsKept = true;

    /// <summary>Adds a subscription unless its key is there. The task gives null on the acknowledgement, or else why none came.</summary>
    public Task<string?> Want(Subscription subscription) => Entry(subscription).Want();

    /// <summary>Has a subscription asked for again. False means that it is not active, and is left to its own retries.</summary>
    public bool Renew(string key)
    {
        if (!_entries.TryGetValue(key, out var entry) || !entry.IsAcknowledged)
        {
            return false;
        }

        entry.Reset();
        return true;
    }

    /// <summary>Fails the requests that are overdue, adds those that are due to the messages, and says when to call again.</summary>
    public TimeSpan Tend(TimeSpan now, TimeSpan workingSince, List<string> messages)
    {
        foreach (var entry in Awaited().Where(entry => entry.AwaitedSince + responseTimeout <= now))
        {
            entry.Fail(Unanswered, now);
            logger.SubscriptionFailed(entry.Subscription.Key, Unanswered);
        }

        foreach (var entry in _entries.Values.OrderBy(entry => entry.IsOnTrial).Where(entry => DueAt(entry, workingSince) <= now))
        {
            entry.MarkSent(now);
            messages.Add(entry.Subscription.Request);
        }

        return _entries.Values.Min(entry => (entry.AwaitedSince + responseTimeout) ?? DueAt(entry, workingSince)) ?? TimeSpan.MaxValue;
    }

    /// <summary>Records an answer, however late, unless it is about nothing that this connection asked for.</summary>
    public void Apply(SubscriptionAnswer answer, TimeSpan now)
    {
        if (!_entries.TryGetValue(answer.Key, out var entry) || !entry.WasSent)
        {
            return;
        }

        if (answer.Refusal is not { } refusal)
        {
            entry.Acknowledge();
            return;
        }

        entry.Fail(refusal, now);
        logger.SubscriptionFailed(answer.Key, refusal);
        ForgetUnlessKept(entry);
    }

    /// <summary>A connection that worked has ended. Weighs what that says of each request, and starts afresh.</summary>
    public void ConnectionEnded()
    {
        var suspects = Awaited();
        foreach (var entry in _entries.Values)
        {
            entry.Reset();
            if (suspects.Count == 0)
            {
                entry.Excuse();
            }
        }

        suspects.ForEach(entry => entry.Suspect(wasAlone: suspects.Count == 1));
        foreach (var entry in suspects.Where(entry => entry.IsGivenUp))
        {
            entry.ReleaseWaiter(Harmful);
            logger.SubscriptionGivenUp(entry.Subscription.Key, Harmful);
            ForgetUnlessKept(entry);
        }
    }

    /// <summary>Releases whoever still waits for an answer.</summary>
    public void Abandon(string cause)
    {
        foreach (var entry in _entries.Values)
        {
            entry.ReleaseWaiter(cause);
        }
    }

    private List<OptionalSubscription> Awaited() => [.. _entries.Values.Where(entry => entry.AwaitedSince is not null)];

    // A trial waits until no other request is out, so that the end of the connection can have only one suspect.
    private TimeSpan? DueAt(OptionalSubscription entry, TimeSpan workingSince) =>
        entry.IsOnTrial && Awaited().Count > 0 ? null : entry.DueAt(workingSince);

    private OptionalSubscription Entry(Subscription subscription)
    {
        _entries.TryAdd(subscription.Key, new OptionalSubscription(subscription));
        return _entries[subscription.Key];
    }

    private void ForgetUnlessKept(OptionalSubscription entry)
    {
        if (!entry.IsKept)
        {
            _entries.Remove(entry.Subscription.Key);
        }
    }
}
