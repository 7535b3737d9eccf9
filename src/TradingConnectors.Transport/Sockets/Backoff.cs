namespace TradingConnectors.Transport;

/// <summary>The pauses between connections: doubling, with jitter, until a connection works. Times count from any one origin.</summary>
internal sealed class Backoff(Random random)
{
    // A flapping server lets every connection work for a moment, and Hyperliquid allows an IP address 30 new ones a minute.
    private const int Burst = 8;
    private static readonly TimeSpan SteadyInterval = TimeSpan.FromSeconds(4);

    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);

    private TimeSpan _ceiling = Shortest;

    // When the connections so far would have been made, had they kept to the steady interval.
    private TimeSpan _steadyAt;

    /// <summary>The pause after a connection that has just ended.</summary>
    public TimeSpan After(bool hasWorked, TimeSpan now)
    {
        if (hasWorked)
        {
            _ceiling = Shortest;
        }

        var pause = _ceiling * (0.5 + (random.NextDouble() / 2));
        _ceiling = _ceiling * 2 < Longest ? _ceiling * 2 : Longest;

        _steadyAt = (_steadyAt > now ? _steadyAt : now) + SteadyInterval;
        var untilAllowed = _steadyAt - (SteadyInterval * Burst) - now;
        return untilAllowed > pause ? untilAllowed : pause;
    }
}
