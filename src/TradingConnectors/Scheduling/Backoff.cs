namespace TradingConnectors.Scheduling;

/// <summary>Exponential back-off, for the retries that Polly does not run because they go on without limit or share state.</summary>
internal static class Backoff
{
    /// <summary>The pause before another try: it doubles with each one made, up to a ceiling.</summary>
    public static TimeSpan Pause(TimeSpan first, int triesMade, TimeSpan ceiling) =>
        TimeSpan.FromTicks(Math.Min(first.Ticks << Math.Clamp(triesMade, 0, 16), ceiling.Ticks));
}
