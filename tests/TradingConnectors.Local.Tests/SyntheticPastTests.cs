namespace TradingConnectors.Local.Tests;

public sealed class SyntheticPastTests
{
    private static readonly DateTimeOffset End = new(2030, 5, 17, 13, 47, 23, TimeSpan.Zero);

    [Theory]
    [InlineData(1, 60)]
    [InlineData(60, 180)]
    [InlineData(300, 900)]
    [InlineData(1_800, 7_200)]
    [InlineData(7_200, 14_400)]
    [InlineData(43_200, 86_400)]
    [InlineData(86_400, 604_800)]
    public void Thousands_of_short_candles_lead_to_the_starting_price_and_add_up_to_the_long_ones(int shortSeconds, int longSeconds)
    {
        var (shorter, longer) = (TimeSpan.FromSeconds(shortSeconds), TimeSpan.FromSeconds(longSeconds));

        var parts = All(Past(), shorter);
        var summed = parts.GroupBy(part => Bar.StartOf(part.OpenTime, longer)).Skip(1).Select(group => group.Aggregate((sum, part) => sum.Then(part))).ToList();

        Assert.InRange(parts.Count, 2_000, 12_000);
        Assert.Equal((Bar.StartOf(End.AddTicks(-1), shorter), 3_000), (parts[^1].OpenTime, parts[^1].Close));
        Assert.DoesNotContain(parts.Zip(parts.Skip(1)), pair => (pair.First.OpenTime + shorter, pair.First.Close) != (pair.Second.OpenTime, pair.Second.Open));
        Assert.DoesNotContain(parts, part => part.Low > Math.Min(part.Open, part.Close) || part.High < Math.Max(part.Open, part.Close) || part.Volume % 0.001m != 0);
        Assert.Equal(summed, Past().GetCandles(longer, summed[0].OpenTime, End));
    }

    [Fact]
    public void The_seed_decides_the_past_whatever_was_read_before()
    {
        var minute = TimeSpan.FromMinutes(1);
        var readBefore = Past();
        readBefore.GetFunding(End.AddHours(-3), End);
        readBefore.GetCandles(minute, End.AddMinutes(-5), End);

        Assert.Equal(All(Past(), minute), All(readBefore, minute));
        Assert.NotEqual(All(Past(), minute), All(Past(seed: 2), minute));
    }

    [Fact]
    public void Funding_was_paid_at_each_full_hour_on_the_price_of_that_time()
    {
        var past = Past();
        var hours = past.GetCandles(TimeSpan.FromHours(1), End.AddDays(-3), End);

        var rates = past.GetFunding(End.AddDays(-3), End);

        Assert.Equal(hours.Select(hour => (hour.OpenTime, hour.Open)), rates.Select(rate => (rate.Time, rate.Price)));
        Assert.InRange(rates.DistinctBy(rate => rate.Rate).Count(), 20, 72);
        Assert.All(rates, rate => Assert.InRange(rate.Rate, -0.0001m, 0.0001m));
    }

    [Fact]
    public void Nothing_lies_before_1970()
    {
        var past = new SyntheticPast(1, DateTimeOffset.UnixEpoch.AddMinutes(90), 3_000, 0.001m, price => decimal.Round(price, 1));

        Assert.Equal(90, All(past, TimeSpan.FromMinutes(1)).Count);
        Assert.Single(past.GetFunding(DateTimeOffset.MinValue, DateTimeOffset.MaxValue));
    }

    private static SyntheticPast Past(int seed = 1) => new(seed, End, 3_000, 0.001m, price => decimal.Round(price, 1));

    private static List<Bar> All(SyntheticPast past, TimeSpan interval) => past.GetCandles(interval, DateTimeOffset.MinValue, DateTimeOffset.MaxValue);
}
