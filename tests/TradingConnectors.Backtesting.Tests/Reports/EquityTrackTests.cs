using static TradingConnectors.Backtesting.Tests.Reports.Scenes;

namespace TradingConnectors.Backtesting.Tests.Reports;

public sealed class EquityTrackTests
{
    [Fact]
    public void The_ratios_of_a_month_match_a_worked_example()
    {
        // Ten times +3, -1, +1: the mean is 1, the squared deviations add up to 80, and the squared losses to 10.
        var track = new EquityTrack(Origin, 100);
        decimal[] pattern = [3, -1, 1];
        for (var day = 1; day <= 30; day++)
        {
            track.Set(Origin.AddDays(day), track.Value + pattern[(day - 1) % 3]);
        }

        var changes = track.Finish(Origin.AddDays(30.5))!;

        Assert.Equal(new RatioPeriods(TimeSpan.FromDays(1), 30), changes.Periods);
        Assert.Equal(Math.Sqrt(365 * 29 / 80.0), changes.Sharpe!.Value, precision: 9);
        Assert.Equal(Math.Sqrt(365 * 30 / 10.0), changes.Sortino!.Value, precision: 9);
    }

    [Theory]
    [InlineData(1, 45, 1)]
    [InlineData(2, 1_799, 1)]
    [InlineData(3, 1_800, 60)]
    [InlineData(4, 200_000, 3_600)]
    [InlineData(5, 40_000_000, 86_400)]
    public void Ratios_and_drawdown_equal_those_worked_out_from_every_value(int seed, int seconds, int period)
    {
        var random = new Random(seed);
        var track = new EquityTrack(Origin, 1_000);
        List<SeriesPoint> all = [new(Origin, 1_000)];

        // Half seconds fall on the periods' ends too, and the cube leaves some periods without any change.
        foreach (var time in Enumerable.Range(0, 3_000).Select(_ => Math.Round(Math.Pow(random.NextDouble(), 3) * seconds * 2) / 2).Order())
        {
            all.Add(new(Origin.AddSeconds(time), all[^1].Value + (random.Next(-500, 520) / 100m)));
            track.Set(all[^1].Time, all[^1].Value);
        }

        var changes = track.Finish(Origin.AddSeconds(seconds))!;

        var closes = Enumerable.Range(1, seconds / period).Select(index => all.FindLast(point => point.Time <= Origin.AddSeconds(index * period)).Value).Prepend(1_000).ToList();
        var returns = closes.Zip(closes.Skip(1), (before, after) => (double)(after - before) / 1_000).ToList();
        var mean = returns.Average();
        var yearly = Math.Sqrt(365 * 86_400.0 / period);
        Assert.Equal(mean / Math.Sqrt(returns.Sum(each => Math.Pow(each - mean, 2)) / (returns.Count - 1)) * yearly, changes.Sharpe!.Value, tolerance: 1e-8);
        Assert.Equal(mean / Math.Sqrt(returns.Average(each => Math.Pow(Math.Min(each, 0), 2))) * yearly, changes.Sortino!.Value, tolerance: 1e-8);
        var falls = all.Select((point, index) => (Peak: all.Take(index + 1).Max(each => each.Value), point.Value)).ToList();
        Assert.Equal(falls.Max(fall => fall.Peak - fall.Value), track.MaxDrawdown);
        Assert.Equal(Math.Round(falls.Max(fall => (fall.Peak - fall.Value) / fall.Peak), 12), track.MaxDrawdownShare);
        Assert.Equal(track.MaxDrawdown, track.Drawdown.ToPoints().Max(point => point.Value));
    }

    [Fact]
    public void A_ratio_that_would_divide_by_zero_is_unknown()
    {
        var track = new EquityTrack(Origin, 0);
        for (var second = 1; second <= 40; second++)
        {
            track.Set(Origin.AddSeconds(second), second * 0.1m);
        }

        var changes = track.Finish(Origin.AddSeconds(40))!;

        Assert.Null(changes.Sharpe);
        Assert.Null(changes.Sortino);
        Assert.Null(new EquityTrack(Origin, 0).Finish(Origin.AddSeconds(29)));
    }

    [Fact]
    public void A_long_series_is_thinned_in_order_and_keeps_its_ends_and_spikes()
    {
        var series = new ThinnedSeries(Origin, maxBuckets: 50);
        for (var second = 0; second < 200_000; second++)
        {
            series.Add(Origin.AddSeconds(second), second switch { 777 => 5_000, 123_456 => -5_000, _ => second % 97 });
        }

        var points = series.ToPoints();

        Assert.InRange(points.Length, 25, 200);
        Assert.Equal(points.OrderBy(point => point.Time), points);
        Assert.Equal(new SeriesPoint(Origin, 0), points[0]);
        Assert.Equal(new SeriesPoint(Origin.AddSeconds(199_999), 199_999 % 97), points[^1]);
        Assert.Contains(new SeriesPoint(Origin.AddSeconds(777), 5_000), points);
        Assert.Contains(new SeriesPoint(Origin.AddSeconds(123_456), -5_000), points);
    }
}
