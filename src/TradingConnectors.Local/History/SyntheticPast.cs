namespace TradingConnectors.Local;

/// <summary>
/// A made-up history of a simulated market, which ends at the market's starting price. It is one random walk, drawn backwards
/// only as far as it is read, so all intervals agree and a past that nobody reads costs nothing. It is thread-safe.
/// </summary>
internal sealed class SyntheticPast
{
    // About 56% a year. The pull keeps a walk of years near the starting price.
    private const double VolatilityPerRootSecond = 0.0001;
    private const double SecondsToRevert = 365 * 86_400;

    // Near to what the simulated takers trade.
    private const double ValuePerSecond = 5_000;
    private const double TradesPerSecond = 4;

    private const int FundingHours = 90 * 24;
    private const int UsualFundingPpm = 100;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    // Older steps are longer. Each length divides the next, and reaches far enough for 2,000 candles of the usual intervals.
    private static readonly (TimeSpan Length, TimeSpan Reach)[] Tiers =
    [
        (TimeSpan.FromSeconds(1), TimeSpan.FromHours(1)),
        (TimeSpan.FromMinutes(1), TimeSpan.FromDays(7)),
        (TimeSpan.FromMinutes(15), TimeSpan.FromHours(FundingHours)),
        (TimeSpan.FromHours(2), TimeSpan.FromDays(360)),
        (TimeSpan.FromHours(4), TimeSpan.FromDays(1_000)),
        (TimeSpan.FromDays(1), TimeSpan.FromDays(2_000)),
    ];

    private readonly Lock _gate = new();
    private readonly List<Bar> _newestFirst = [];
    private readonly Random _random;
    private readonly decimal _endPrice;
    private readonly decimal _amountStep;
    private readonly Func<decimal, decimal> _roundPrice;
    private readonly Lazy<int[]> _fundingPpm;
    private double _logDistance;

    /// <param name="seed">The same seed, end and price give the same past.</param>
    /// <param name="end">When the real history begins. It is rounded down to a second.</param>
    /// <param name="price">The last close, before rounding.</param>
    /// <param name="amountStep">Every volume is a multiple of this.</param>
    /// <param name="roundPrice">Gives the nearby price that the market allows, which is above zero.</param>
    public SyntheticPast(int seed, DateTimeOffset end, decimal price, decimal amountStep, Func<decimal, decimal> roundPrice)
    {
        // The live market may have the same seed, and should not mirror its past.
        _random = new(unchecked((seed * 31) + 1));
        _fundingPpm = new(() => DrawFunding(new(unchecked((seed * 31) + 2))));
        End = Bar.StartOf(end, Tiers[0].Length);
        _endPrice = price;
        _amountStep = amountStep;
        _roundPrice = roundPrice;
    }

    public DateTimeOffset End { get; }

    public decimal LastPrice => _roundPrice(_endPrice);

    /// <summary>
    /// The candles of an interval of whole seconds that open at or after one time and before another, oldest first and without gaps.
    /// The one that holds <see cref="End"/> has only the part before it.
    /// </summary>
    public List<Bar> GetCandles(TimeSpan interval, DateTimeOffset since, DateTimeOffset until)
    {
        var oldest = StartOfTier(Array.FindLastIndex(Tiers, tier => interval.Ticks % tier.Length.Ticks == 0));
        var first = since > oldest ? since : oldest;
        List<Bar> candles = [];
        lock (_gate)
        {
            DrawBackTo(first);
            for (var index = CountFrom(first) - 1; index >= 0; index--)
            {
                var step = _newestFirst[index];
                var openTime = Bar.StartOf(step.OpenTime, interval);
                if (openTime >= until)
                {
                    break;
                }

                if (candles.Count > 0 && candles[^1].OpenTime == openTime)
                {
                    candles[^1] = candles[^1].Then(step);
                }
                else if (openTime >= first)
                {
                    candles.Add(step with { OpenTime = openTime });
                }
            }
        }

        return candles;
    }

    /// <summary>The hourly rates paid at or after one time and before another, oldest first: one at each full hour of the last 90 days.</summary>
    public List<PastFunding> GetFunding(DateTimeOffset since, DateTimeOffset until)
    {
        var newest = Bar.StartOf(End, Hour);
        List<PastFunding> rates = [];
        for (var age = FundingHours - 1; age >= 0; age--)
        {
            var time = newest - (age * Hour);
            if (time >= since && time < until && time > DateTimeOffset.UnixEpoch)
            {
                rates.Add(new(time, LocalMarket.ToHourlyRate(_fundingPpm.Value[age]), PriceAt(time)));
            }
        }

        return rates;
    }

    private static int[] DrawFunding(Random random)
    {
        var rates = new int[FundingHours];
        var premium = 0.0;
        for (var age = 0; age < rates.Length; age++)
        {
            premium = (0.9 * premium) + (50 * Shock(random));
            rates[age] = UsualFundingPpm + (int)premium;
        }

        return rates;
    }

    /// <summary>Bell-shaped, with a standard deviation of 1.</summary>
    private static double Shock(Random random) => 2 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5);

    private decimal PriceAt(DateTimeOffset time)
    {
        lock (_gate)
        {
            DrawBackTo(time);
            var count = CountFrom(time);
            return count == 0 ? LastPrice : _newestFirst[count - 1].Open;
        }
    }

    // A tier begins where a step of the next one ends.
    private DateTimeOffset StartOfTier(int tier)
    {
        var start = Bar.StartOf(End - Tiers[tier].Reach, Tiers[Math.Min(tier + 1, Tiers.Length - 1)].Length);
        return start > DateTimeOffset.UnixEpoch ? start : DateTimeOffset.UnixEpoch;
    }

    /// <summary>How many of the steps drawn so far open at or after a time.</summary>
    private int CountFrom(DateTimeOffset time)
    {
        var index = _newestFirst.BinarySearch(Bar.Idle(time, 0), Comparer<Bar>.Create((left, right) => right.OpenTime.CompareTo(left.OpenTime)));
        return index >= 0 ? index + 1 : ~index;
    }

    private void DrawBackTo(DateTimeOffset time)
    {
        var next = _newestFirst.Count > 0 ? _newestFirst[^1] : Bar.Idle(End, LastPrice);
        for (var tier = 0; tier < Tiers.Length; tier++)
        {
            var start = StartOfTier(tier);
            while (next.OpenTime > start && next.OpenTime > time)
            {
                next = DrawBefore(next, Tiers[tier].Length);
                _newestFirst.Add(next);
            }
        }
    }

    private Bar DrawBefore(in Bar next, TimeSpan length)
    {
        var seconds = length.TotalSeconds;
        var spread = VolatilityPerRootSecond * Math.Sqrt(seconds);
        var atClose = _logDistance;
        _logDistance = (atClose * (1 - (seconds / SecondsToRevert))) + (spread * Shock(_random));

        var open = PriceOf(_logDistance);
        var close = next.Open;
        var high = PriceOf(Math.Max(_logDistance, atClose) + (spread * _random.NextDouble() * 0.8));
        var low = PriceOf(Math.Min(_logDistance, atClose) - (spread * _random.NextDouble() * 0.8));
        var activity = seconds * (0.25 + (1.5 * _random.NextDouble()));
        var volume = _amountStep * Math.Max(1, decimal.Round((decimal)(activity * ValuePerSecond) / close / _amountStep));
        return new(next.OpenTime - length, open, high, low, close, volume, volume * close, (long)Math.Ceiling(activity * TradesPerSecond));
    }

    private decimal PriceOf(double logDistance) => _roundPrice(_endPrice * (decimal)Math.Exp(logDistance));
}
