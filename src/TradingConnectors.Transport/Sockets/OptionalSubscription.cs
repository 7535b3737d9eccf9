namespace TradingConnectors.Transport;

/// <summary>
/// A subscription that a connection can do without, and when to ask for it. A connection that ends while its request
/// is unanswered is a strike against it. An outage looks the same, so after two strikes it goes on trial: it is sent
/// alone, on a connection that has lasted without it, and only losing that connection counts further. Not thread-safe.
/// </summary>
internal sealed class OptionalSubscription(Subscription subscription)
{
    private const int StrikesBeforeTrial = 2;
    private const int StrikesBeforeGivingUp = 5;

    // The wait doubles with each trial, so that a server which drops connections at a steady rate cannot fail them all.
    private static readonly TimeSpan FirstTrialWait = TimeSpan.FromSeconds(2);

    private readonly Backoff _retryPause = new(first: TimeSpan.FromSeconds(1), ceiling: TimeSpan.FromMinutes(5));
    private TaskCompletionSource<string?>? _waiter;
    private TimeSpan _retryAt;
    private int _strikes;

    public Subscription Subscription => subscription;

    /// <summary>Whether it stays wanted after a refusal. One that never worked does not: its caller has been told.</summary>
    public bool IsKept { get; set; }

    /// <summary>Whether any connection has had it acknowledged.</summary>
    public bool HasWorked { get; private set; }

    /// <summary>How often it may cost a working connection.</summary>
    public ReplacementPace Replacements { get; } = new(TimeSpan.FromMinutes(15));

    /// <summary>Whether the current connection has asked for it.</summary>
    public bool WasSent { get; private set; }

    public bool IsAcknowledged { get; private set; }

    /// <summary>When the request went out whose answer is still awaited, if there is one.</summary>
    public TimeSpan? AwaitedSince { get; private set; }

    public bool IsOnTrial => _strikes >= StrikesBeforeTrial;

    public bool IsGivenUp => _strikes >= StrikesBeforeGivingUp;

    /// <summary>When to send it on a connection that has worked since the given time; null if there is nothing to send.</summary>
    public TimeSpan? DueAt(TimeSpan workingSince)
    {
        if (IsAcknowledged || IsGivenUp || AwaitedSince is not null)
        {
            return null;
        }

        return IsOnTrial ? workingSince + (FirstTrialWait * (1 << (_strikes - StrikesBeforeTrial))) : _retryAt;
    }

    /// <summary>Asks for it as soon as may be. The task gives null on the acknowledgement, or else why the next request failed.</summary>
    public Task<string?> Want()
    {
        if (IsAcknowledged)
        {
            return Task.FromResult<string?>(null);
        }

        _retryAt = TimeSpan.Zero;
        _strikes = Math.Min(_strikes, StrikesBeforeGivingUp - 1);
        _waiter ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
        return _waiter.Task;
    }

    public void MarkSent(TimeSpan now)
    {
        WasSent = true;
        AwaitedSince = now;
    }

    public void Acknowledge()
    {
        IsKept = true;
        HasWorked = true;
        Conclude(cause: null);
    }

    /// <summary>The request was refused or went unanswered. The connection outlived it, so it does no harm.</summary>
    public void Fail(string cause, TimeSpan now)
    {
        _retryAt = now + _retryPause.Current;
        _retryPause.Increase();
        Conclude(cause);
    }

    /// <summary>The connection ended while this request was awaited, alone or among others.</summary>
    public void Suspect(bool wasAlone) => _strikes += wasAlone || !IsOnTrial ? 1 : 0;

    /// <summary>The connection ended through no request's fault, so the earlier ones may have too.</summary>
    public void Excuse() => _strikes = Math.Max(0, _strikes - 1);

    /// <summary>Starts afresh for a new connection.</summary>
    public void Reset()
    {
        WasSent = false;
        IsAcknowledged = false;
        AwaitedSince = null;
        _retryAt = TimeSpan.Zero;
        _retryPause.Reset();
    }

    public void ReleaseWaiter(string? cause)
    {
        _waiter?.SetResult(cause);
        _waiter = null;
    }

    private void Conclude(string? cause)
    {
        IsAcknowledged = cause is null;
        AwaitedSince = null;
        _strikes = 0;
        ReleaseWaiter(cause);
    }
}
