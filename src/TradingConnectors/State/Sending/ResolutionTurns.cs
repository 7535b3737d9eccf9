namespace TradingConnectors.State;

/// <summary>The unconfirmed requests that are being resolved. They take turns, so that an outage cannot use up the allowance that cancels need.</summary>
internal sealed class ResolutionTurns(Clock clock)
{
    private static readonly TimeSpan Spacing = TimeSpan.FromMilliseconds(400);

    private TimeSpan _nextTurn;

    public int Count { get; private set; }

    public void Join() => Count++;

    public void Leave() => Count--;

    /// <summary>Reserves the next free turn, and says when it is.</summary>
    public TimeSpan TakeTurn()
    {
        // A request that the stream resolves leaves its turn unused, so no wait is longer than the remaining requests can fill.
        var now = clock.Elapsed;
        var turn = Clock.Min(Clock.Max(_nextTurn, now), now + (Spacing * Count));
        _nextTurn = turn + Spacing;
        return turn;
    }
}
