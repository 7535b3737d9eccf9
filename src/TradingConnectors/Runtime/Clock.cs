namespace TradingConnectors.Runtime;

/// <summary>A connector's time. Deadlines go by <see cref="Elapsed"/>, which a change of the system's date does not move.</summary>
internal sealed class Clock(TimeProvider provider)
{
    private readonly long _origin = provider.GetTimestamp();

    public TimeProvider Provider => provider;

    public TimeSpan Elapsed => provider.GetElapsedTime(_origin);

    /// <summary>The pause before another try: it doubles with each one made, up to a ceiling.</summary>
    public static TimeSpan BackOff(TimeSpan first, int triesMade, TimeSpan ceiling) =>
        TimeSpan.FromTicks(Math.Min(first.Ticks << Math.Min(triesMade, 16), ceiling.Ticks));

    /// <summary>Waits for something that returns false when its token fires, for at most the given time.</summary>
    public async Task<bool> WithinAsync(TimeSpan limit, Func<CancellationToken, Task<bool>> wait, CancellationToken cancellationToken)
    {
        using var timeout = new CancellationTokenSource(limit > TimeSpan.Zero ? limit : TimeSpan.Zero, provider);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, cancellationToken);
        var held = await wait(either.Token);
        if (!held)
        {
            cancellationToken.ThrowIfCancellationRequested();
        }

        return held;
    }
}
