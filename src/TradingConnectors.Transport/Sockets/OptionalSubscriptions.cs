using Microsoft.Extensions.Logging;

namespace TradingConnectors.Transport;

/// <summary>
/// The subscriptions that a connection can do without. One that has worked and then dies may be dead on this connection only,
/// so it can claim a fresh one, ever more seldom. Times count from any one origin. Not thread-safe.
/// </summary>
internal sealed class OptionalSubscriptions(TimeSpan responseTimeout, ILogger logger, Action<string> noteError)
{
    private const string Unanswered = "the server did not acknowledge it in time";
    private const string Harmful = "the connection ends whenever it is asked for";

    // A feed that a strategy already relies on is missing for as long as its answer is awaited.
    private static readonly TimeSpan LongestRenewalWait = TimeSpan.FromSeconds(5);

    private readonly OrderedDictionary<string, OptionalSubscription> _entries = [];

    // Many feeds can die together, and each has a pace of its own.
    private readonly ReplacementPace _replacements = new(TimeSpan.FromMinutes(1));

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

    /// <summary>Whether the connection may be replaced for the sake of this subscription. True counts as a replacement.</summary>
    public bool TryClaimConnection(string key, TimeSpan now)
    {
        if (!_entries.TryGetValue(key, out var entry) || !entry.HasWorked || entry.IsGivenUp || !entry.Replacements.Allows(now) || !_replacements.Allows(now))
        {
            return false;
        }

        entry.Replacements.Note(now);
        _replacements.Note(now);
        return true;
    }

    /// <summary>Whether this connection has had it acknowledged.</summary>
    public bool IsActive(string key) => _entries.TryGetValue(key, out var entry) && entry.IsAcknowledged;

    /// <summary>Fails the requests that are overdue, adds those that are due to the messages, and says when to call again.</summary>
    /// <exception cref="TimeoutException">An overdue one has claimed a fresh connection.</exception>
    public TimeSpan Tend(TimeSpan now, TimeSpan workingSince, List<string> messages)
    {
        var overdue = Awaited().FindAll(entry => OverdueAt(entry) <= now);
        foreach (var entry in overdue)
        {
            Fail(entry, Unanswered, now);
        }

        if (overdue.Find(entry => TryClaimConnection(entry.Subscription.Key, now)) is { } claimant)
        {
            throw new TimeoutException($"the server did not acknowledge the subscription to {claimant.Subscription.Key}, which had worked");
        }

        foreach (var entry in _entries.Values.OrderBy(entry => entry.IsOnTrial).Where(entry => DueAt(entry, workingSince) <= now))
        {
            entry.MarkSent(now);
            messages.Add(entry.Subscription.Request);
        }

        return _entries.Values.Min(entry => OverdueAt(entry) ?? DueAt(entry, workingSince)) ?? TimeSpan.MaxValue;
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

        Fail(entry, refusal, now);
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
            noteError($"the subscription to {entry.Subscription.Key} was given up ({Harmful})");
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

    private void Fail(OptionalSubscription entry, string cause, TimeSpan now)
    {
        noteError($"the subscription to {entry.Subscription.Key} failed ({cause})");
        entry.Fail(cause, now);
        logger.SubscriptionFailed(entry.Subscription.Key, cause);
    }

    private TimeSpan? OverdueAt(OptionalSubscription entry) =>
        entry.AwaitedSince + (entry.HasWorked && LongestRenewalWait < responseTimeout ? LongestRenewalWait : responseTimeout);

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
