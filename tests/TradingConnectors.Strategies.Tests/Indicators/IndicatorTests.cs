namespace TradingConnectors.Strategies.Tests;

public sealed class IndicatorTests
{
    private static readonly decimal[] Prices = [100, 101.5m, 101.5m, 99.25m, 98, 104, 103.5m, 105.75m, 105, 102.25m, 103, 106.5m];
    private static readonly Candle[] Candles = Array.ConvertAll(Prices, close => PriceSeries.Candle(close + 0.5m, close - 1, close));

    // The expected values were printed by technicalindicators 3.1.0.
    [Fact]
    public void Each_indicator_has_the_value_that_another_library_gives()
    {
        var bands = Candles.Bollinger(5, 2)!;
        var macd = Candles.Macd(3, 6, 4)!;

        Assert.Equal(104.5m, Candles.Sma(5));
        Assert.Equal(104.312711476909m, Candles.Ema(5)!.Value, 11);
        Assert.Equal(68.42m, Candles.Rsi(5)!.Value, 2);
        Assert.Equal(2.8354304m, Candles.Atr(5));
        Assert.Equal(101.25962965079607m, bands.Lower, 11);
        Assert.Equal(104.5m, bands.Middle);
        Assert.Equal(107.74037034920393m, bands.Upper, 11);
        Assert.Equal(0.8264006836432856m, macd.Line, 11);
        Assert.Equal(0.6623838667703715m, macd.Signal, 11);
        Assert.Equal(0.16401681687291403m, macd.Histogram, 11);
    }

    [Fact]
    public void Each_indicator_is_null_until_it_has_enough_candles()
    {
        Func<IEnumerable<Candle>, object?>[] indicators =
            [some => some.Sma(5), some => some.Ema(5), some => some.Bollinger(5, 2), some => some.Rsi(5), some => some.Atr(5), some => some.Macd(3, 6, 4)];

        var needed = indicators.Select(indicator => Enumerable.Range(0, Candles.Length).First(count => indicator(Candles.Take(count)) is not null));

        Assert.Equal([5, 5, 5, 6, 6, 9], needed);
    }

    [Fact]
    public void The_rsi_is_50_for_a_price_that_never_moved_and_100_or_0_for_one_that_moved_one_way()
    {
        Assert.Equal(50, Enumerable.Repeat(7m, 20).Rsi(14));
        Assert.Equal(100, Prices.Order().Rsi(5));
        Assert.Equal(0, Prices.OrderDescending().Rsi(5));
    }

    [Fact]
    public void A_market_that_is_idle_for_days_keeps_its_rsi() => Assert.Equal(Prices.Rsi(5), Prices.Concat(Enumerable.Repeat(Prices[^1], 5000)).Rsi(5));

    [Theory]
    [InlineData(1e-16)]
    [InlineData(1)]
    [InlineData(1e14)]
    public void The_bands_are_exact_for_tiny_and_huge_prices(double scale)
    {
        var unit = (decimal)scale;

        var bands = Enumerable.Range(0, 20).Select(index => unit * (index % 2 == 0 ? 3 : 7)).Bollinger(20, 2);

        Assert.Equal(new BollingerValue { Lower = unit, Middle = 5 * unit, Upper = 9 * unit }, bands);
    }

    [Fact]
    public void The_bands_meet_when_the_price_has_not_moved() =>
        Assert.Equal(new BollingerValue { Lower = 7, Middle = 7, Upper = 7 }, Enumerable.Repeat(7m, 20).Bollinger(20, 2));

    [Fact]
    public void A_parameter_out_of_range_is_refused_by_name_even_without_data()
    {
        Candle[] none = [];

        Assert.Throws<ArgumentOutOfRangeException>("period", () => none.Sma(0));
        Assert.Throws<ArgumentOutOfRangeException>("period", () => none.Ema(-1));
        Assert.Throws<ArgumentOutOfRangeException>("period", () => none.Rsi(0));
        Assert.Throws<ArgumentOutOfRangeException>("period", () => none.Atr(0));
        Assert.Throws<ArgumentOutOfRangeException>("period", () => none.Bollinger(0, 2));
        Assert.Throws<ArgumentOutOfRangeException>("deviations", () => none.Bollinger(20, 0));
        Assert.Throws<ArgumentOutOfRangeException>("fast", () => none.Macd(0, 26, 9));
        Assert.Throws<ArgumentOutOfRangeException>("slow", () => none.Macd(26, 12, 9));
        Assert.Throws<ArgumentOutOfRangeException>("signal", () => none.Macd(12, 26, 0));
    }
}
