namespace TradingConnectors.Scheduling;

/// <summary>A connector's time. Deadlines go by <see cref="Elapsed"/>, which a change of the system's date does not move.</summary>
internal sealed class Clock(TimeProvider provider)
{
    private readonly long _origin = provider.GetTimestamp();

    public TimeProvider Provider => provider;

    public TimeSpan Elapsed => provider.GetElapsedTime(_origin);

    public static TimeSpan Min(TimeSpan first, TimeSpan second) => first < second ? first : second;

    public static TimeSpan Max(TimeSpan first, TimeSpan second) => first > second ? first : second;

    /// <summary>Waits on this clock, and throws if the token fires first.</summary>
    public Task DelayAsync(TimeSpan time, CancellationToken cancellationToken)
    {
        var never = new AsyncCounter();
        never.Begin();
        return ByAsync(Elapsed + time, never.UntilZeroAsync, cancellationToken);
    }

    /// <summary>Waits for something that returns false when its token fires, until <see cref="Elapsed"/> reaches the deadline.</summary>
    public async Task<bool> ByAsync(TimeSpan deadline, Func<CancellationToken, Task<bool>> wait, CancellationToken cancellationToken)
    {
        // A timer counts whole milliseconds, and would otherwise fire just short of the deadline.
        var left = TimeSpan.FromMilliseconds(Math.Ceiling(Math.Max(0, (deadline - Elapsed).TotalMilliseconds)));
        using var timeout = new CancellationTokenSource(left, provider);
        if (Elapsed >= deadline)
        {
            // A test's clock can jump while the timer is being set.
            timeout.Cancel();
        }

        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellationToken);
        var held = await wait(either.Token);
        if (!held)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        return held;
    }
}
