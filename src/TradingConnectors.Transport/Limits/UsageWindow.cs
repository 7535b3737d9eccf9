namespace TradingConnectors.Transport;

/// <summary>
/// The weight spent in the last period, by priority. It slides, so it keeps within an exchange's limit whether that is a
/// fixed window, a sliding one or a token bucket. Times count from any one origin. Not thread-safe.
/// </summary>
internal sealed class UsageWindow(int capacity, TimeSpan period)
{
    // Each range of priorities may spend so much together. What a range leaves is kept for those outside it.
    private static readonly Share[] Shares =
    [
        new(RequestPriority.Background, RequestPriority.Background, Percent: 60),
        new(RequestPriority.Background, RequestPriority.Inquiry, Percent: 70),
        new(RequestPriority.Trading, RequestPriority.Trading, Percent: 70),
        new(RequestPriority.Background, RequestPriority.Trading, Percent: 90),
        new(RequestPriority.Background, RequestPriority.Cancel, Percent: 100),
    ];

    private readonly Queue<(TimeSpan Until, int Weight, RequestPriority Priority)> _charges = new();
    private readonly long[] _spent = new long[Shares.Length];

    public void Charge(int weight, RequestPriority priority, TimeSpan now)
    {
        _charges.Enqueue((now + period, weight, priority));
        Count(weight, priority);
    }

    /// <summary>When the weight fits, if nothing else is charged meanwhile. One above its whole share fits once that is unused.</summary>
    public TimeSpan FitsAt(int weight, RequestPriority priority, TimeSpan now)
    {
        while (_charges.TryPeek(out var oldest) && oldest.Until <= now)
        {
            _charges.Dequeue();
            Count(-oldest.Weight, oldest.Priority);
        }

        var fitsAt = now;
        for (var index = 0; index < Shares.Length; index++)
        {
            var excess = _spent[index] + weight - ((long)capacity * Shares[index].Percent / 100);
            if (excess > 0 && Shares[index].Covers(priority) && FreedAt(Shares[index], excess) is { } freedAt && freedAt > fitsAt)
            {
                fitsAt = freedAt;
            }
        }

        return fitsAt;
    }

    private TimeSpan? FreedAt(Share share, long excess)
    {
        TimeSpan? freedAt = null;
        foreach (var charge in _charges.Where(charge => share.Covers(charge.Priority)))
        {
            freedAt = charge.Until;
            excess -= charge.Weight;
            if (excess <= 0)
            {
                break;
            }
        }

        return freedAt;
    }

    private void Count(int weight, RequestPriority priority)
    {
        for (var index = 0; index < Shares.Length; index++)
        {
            _spent[index] += Shares[index].Covers(priority) ? weight : 0;
        }
    }

    private readonly record struct Share(RequestPriority Lowest, RequestPriority Highest, int Percent)
    {
        public bool Covers(RequestPriority priority) => priority >= Lowest && priority <= Highest;
    }
}
