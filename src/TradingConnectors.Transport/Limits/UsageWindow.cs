namespace TradingConnectors.Transport;

/// <summary>
/// The weight spent in the last period, by priority. It slides, so it keeps within an exchange's limit whether that is a
/// fixed window, a sliding one or a token bucket. Times count from any one origin. Not thread-safe.
/// </summary>
internal sealed class UsageWindow(int capacity, TimeSpan period)
{
    private static readonly Kinds Lists = new(RequestPriority.Background, RequestPriority.Background);
    private static readonly Kinds Reads = new(RequestPriority.Background, RequestPriority.Inquiry);
    private static readonly Kinds Actions = new(RequestPriority.Trading, RequestPriority.Cancel);
    private static readonly Kinds Exits = new(RequestPriority.Cancel, RequestPriority.Cancel);
    private static readonly Kinds All = new(RequestPriority.Background, RequestPriority.Cancel);

    private readonly Queue<(TimeSpan Until, int Weight, RequestPriority Priority)> _charges = new();
    private readonly long[] _spent = new long[Enum.GetValues<RequestPriority>().Length];

    public void Charge(int weight, RequestPriority priority, TimeSpan now)
    {
        _charges.Enqueue((now + period, weight, priority));
        _spent[(int)priority] += weight;
    }

    /// <summary>When the weight fits, if nothing else is charged meanwhile. One above its whole share fits once that is unused.</summary>
    public TimeSpan FitsAt(int weight, RequestPriority priority, TimeSpan now)
    {
        while (_charges.TryPeek(out var oldest) && oldest.Until <= now)
        {
            _charges.Dequeue();
            _spent[(int)oldest.Priority] -= oldest.Weight;
        }

        // Only exits go into the last tenth, which is theirs even if rows that were charged afterwards have overfilled the rest.
        // Reads have a floor, and go beyond it only while the whole has room to spare.
        return priority switch
        {
            RequestPriority.Cancel when weight <= capacity / 10 => Sooner(Within(All, 100), Within(Exits, 10)),
            RequestPriority.Cancel => Within(All, 100),
            RequestPriority.Trading => Later(Within(All, 90), Within(Actions, 70)),
            RequestPriority.Inquiry => Later(Later(Within(All, 90), Within(Reads, 70)), Sooner(Within(Reads, 35), Within(All, 80))),
            _ => Later(Later(Within(All, 90), Within(Lists, 60)), Sooner(Within(Lists, 25), Within(All, 70))),
        };

        TimeSpan Within(Kinds kinds, int percent) => FreedAt(kinds, Spent(kinds) + weight - ((long)capacity * percent / 100), now);
    }

    private static TimeSpan Later(TimeSpan first, TimeSpan second) => first > second ? first : second;

    private static TimeSpan Sooner(TimeSpan first, TimeSpan second) => first < second ? first : second;

    private long Spent(Kinds kinds)
    {
        long spent = 0;
        for (var priority = kinds.Lowest; priority <= kinds.Highest; priority++)
        {
            spent += _spent[(int)priority];
        }

        return spent;
    }

    private TimeSpan FreedAt(Kinds kinds, long excess, TimeSpan now)
    {
        var freedAt = now;
        foreach (var charge in _charges)
        {
            if (excess <= 0)
            {
                break;
            }

            if (kinds.Include(charge.Priority))
            {
                freedAt = charge.Until;
                excess -= charge.Weight;
            }
        }

        return freedAt;
    }

    private readonly record struct Kinds(RequestPriority Lowest, RequestPriority Highest)
    {
        public bool Include(RequestPriority priority) => priority >= Lowest && priority <= Highest;
    }
}
