namespace TradingConnectors.Transport;

/// <summary>The pauses between connections: doubling, with jitter, until a connection lasts.</summary>
internal sealed class Backoff(Random random)
{
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);

    // Connecting alone proves nothing: a flapping server accepts every connection.
    private static readonly TimeSpan Lasting = TimeSpan.FromSeconds(30);

    private TimeSpan _ceiling = Shortest;

    /// <summary>The pause after a connection that worked for the given time, which is zero if it never did.</summary>
    public TimeSpan After(TimeSpan uptime)
    {
        if (uptime >= Lasting)
        {
            _ceiling = Shortest;
        }

        var pause = _ceiling * (0.5 + (random.NextDouble() / 2));
        _ceiling = _ceiling * 2 < Longest ? _ceiling * 2 : Longest;
        return pause;
    }
}
