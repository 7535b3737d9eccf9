using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Keeps the reads that a program asks for, such as candles, from using up the weight of background queries. No ordinary order
/// goes out after a reconnection until reconciliation has run, so room for that stays free. It is thread-safe.
/// </summary>
internal sealed class SpareWeight(RateLimiter limiter, TimeSpan period, TimeProvider time)
{
    // A lost connection costs one run while it is down, and another once it is back.
    private const int RoomForReconciliation = 220;

    // Busy trading leaves nothing to spare, and must not shut these reads out for good.
    private const int Guaranteed = 60;

    private readonly RateLimiter _spent = new(Guaranteed, period, time);

    /// <summary>Waits until a query may ask the limiter for its weight.</summary>
    public async Task WaitAsync(int weight, CancellationToken cancellationToken)
    {
        while (TimeUntilRoomFor(weight) is { Ticks: > 0 } wait)
        {
            // A timer counts whole milliseconds, and a shorter wait would spin.
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(wait.TotalMilliseconds)), time, cancellationToken).ConfigureAwait(false);
        }

        _spent.Charge(weight, RequestPriority.Cancel);
    }

    private TimeSpan TimeUntilRoomFor(int weight)
    {
        var spare = limiter.WaitFor(weight + RoomForReconciliation, RequestPriority.Background);

        // The highest priority may use a limiter's whole capacity.
        var guaranteed = _spent.WaitFor(weight, RequestPriority.Cancel);
        return spare < guaranteed ? spare : guaranteed;
    }
}
