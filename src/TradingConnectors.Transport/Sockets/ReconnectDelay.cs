namespace TradingConnectors.Transport;

/// <summary>The pauses between connections: doubling, with jitter, until a connection works. Times count from any one origin.</summary>
internal sealed class ReconnectDelay(Random random)
{
    // A flapping server lets every connection work for a moment, and Hyperliquid allows an IP address 30 new ones a minute.
    private const int Burst = 8;
    private static readonly TimeSpan SteadyInterval = TimeSpan.FromSeconds(4);

    private readonly Backoff _backoff = new(first: TimeSpan.FromMilliseconds(500), ceiling: TimeSpan.FromSeconds(30));

    // When the connections so far would have been made, had they kept to the steady interval.
    private TimeSpan _steadyAt;

    /// <summary>The pause after a connection that has just ended.</summary>
    public TimeSpan After(bool hasWorked, TimeSpan now)
    {
        if (hasWorked)
        {
            _backoff.Reset();
        }

        var pause = _backoff.Current * (0.5 + (random.NextDouble() / 2));
        _backoff.Increase();

        _steadyAt = (_steadyAt > now ? _steadyAt : now) + SteadyInterval;
        var untilAllowed = _steadyAt - (SteadyInterval * Burst) - now;
        return untilAllowed > pause ? untilAllowed : pause;
    }
}
