namespace TradingConnectors.Transport;

/// <summary>
/// Keeps requests within a weight per period. A tenth is kept free for exits, and reads give way to trading down to a floor,
/// so no kind of request waits in another's queue. It is thread-safe. The framework's limiters follow no injected clock.
/// </summary>
internal sealed class RateLimiter(int capacity, TimeSpan period, TimeProvider time)
{
    private static readonly TimeSpan ExitsPatience = TimeSpan.FromMilliseconds(500);

    private readonly Lock _gate = new();
    private readonly UsageWindow _window = new(capacity, period);
    private readonly long _origin = time.GetTimestamp();
    private readonly Backoff _pause = new(first: TimeSpan.FromMilliseconds(500), ceiling: TimeSpan.FromSeconds(16));
    private TimeSpan _pausedUntil;

    /// <summary>Hears how long a request waited, if it had to, also when it then gave up.</summary>
    public Action<TimeSpan>? Waited { get; init; }

    private TimeSpan Now => time.GetElapsedTime(_origin);

    /// <summary>Waits until the weight fits, and spends it.</summary>
    public async ValueTask AcquireAsync(int weight, RequestPriority priority, CancellationToken cancellationToken) =>
        await AcquireByAsync(weight, priority, TimeSpan.MaxValue, cancellationToken).ConfigureAwait(false);

    /// <summary>Spends the weight if it fits within the given wait. False comes as soon as it is certain, and spends nothing.</summary>
    public ValueTask<bool> TryAcquireAsync(int weight, RequestPriority priority, TimeSpan maxWait, CancellationToken cancellationToken) =>
        AcquireByAsync(weight, priority, Now + maxWait, cancellationToken);

    /// <summary>Spends the weight of an exit, after a short wait if that brings room. Only the exchange knows for certain that it has none.</summary>
    public async ValueTask SpendForExitAsync(int weight, CancellationToken cancellationToken)
    {
        if (!await TryAcquireAsync(weight, RequestPriority.Cancel, ExitsPatience, cancellationToken).ConfigureAwait(false))
        {
            Charge(weight, RequestPriority.Cancel);
        }
    }

    /// <summary>How long until the weight fits, if nothing else is spent meanwhile. A refusal can say so.</summary>
    public TimeSpan WaitFor(int weight, RequestPriority priority)
    {
        lock (_gate)
        {
            var now = Now;
            return FitsAt(weight, priority, now) - now;
        }
    }

    /// <summary>Spends weight that only the answer showed, such as that of its rows, whether it fits or not.</summary>
    public void Charge(int weight, RequestPriority priority)
    {
        lock (_gate)
        {
            _window.Charge(weight, priority, Now);
        }
    }

    /// <summary>The exchange says that the limit is used up, so all but exits pause: twice as long each time, until it answers again.</summary>
    public void BackOff()
    {
        lock (_gate)
        {
            // Requests that were in flight together are refused together, and count once.
            if (Now >= _pausedUntil)
            {
                _pausedUntil = Now + _pause.Current;
                _pause.Increase();
            }
        }
    }

    /// <summary>The exchange served a request.</summary>
    public void NoteSuccess()
    {
        lock (_gate)
        {
            if (Now >= _pausedUntil)
            {
                _pause.Reset();
            }
        }
    }

    private async ValueTask<bool> AcquireByAsync(int weight, RequestPriority priority, TimeSpan deadline, CancellationToken cancellationToken)
    {
        TimeSpan? waitingSince = null;
        try
        {
            while (true)
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (TrySpend(weight, priority) is not { } fitsAt)
                {
                    return true;
                }

                if (fitsAt > deadline)
                {
                    return false;
                }

                // A timer counts whole milliseconds, and a shorter wait would spin.
                var wait = TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling((fitsAt - Now).TotalMilliseconds)));
                waitingSince ??= Now;
                await Task.Delay(wait, time, cancellationToken).ConfigureAwait(false);
            }
        }
        finally
        {
            if (waitingSince is { } since)
            {
                Waited?.Invoke(Now - since);
            }
        }
    }

    /// <summary>Null if the weight was spent, and otherwise when to try again.</summary>
    private TimeSpan? TrySpend(int weight, RequestPriority priority)
    {
        lock (_gate)
        {
            var now = Now;
            var fitsAt = FitsAt(weight, priority, now);
            if (fitsAt > now)
            {
                return fitsAt;
            }

            _window.Charge(weight, priority, now);
            return null;
        }
    }

    private TimeSpan FitsAt(int weight, RequestPriority priority, TimeSpan now)
    {
        var fitsAt = _window.FitsAt(weight, priority, now);
        return priority != RequestPriority.Cancel && _pausedUntil > fitsAt ? _pausedUntil : fitsAt;
    }
}
