using TradingConnectors.Testing;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public sealed class CandleTests : SteppedExchangeTest
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    public static TheoryData<string, Func<Candle, Candle?>> Faults => new()
    {
        { "is null", _ => null },
        { "is not of BTC-USD", candle => candle with { TradingPair = "ETH-USD" } },
        { "whole seconds", candle => candle with { Interval = TimeSpan.FromMilliseconds(1_500) } },
        { "opens before the one before", candle => candle with { OpenTime = candle.OpenTime - Minute } },
        { "closes after", candle => candle with { OpenTime = candle.OpenTime + (2 * Minute) } },
        { "whole number of its intervals", candle => candle with { OpenTime = candle.OpenTime + Second } },
        { "above 0", candle => candle with { Low = 0 } },
        { "between its low and its high", candle => candle with { Close = 60_001 } },
        { "volume", candle => candle with { Volume = -1 } },
    };

    [Fact]
    public async Task Without_the_simulated_market_there_is_no_past()
    {
        await PassAsync(3);

        Assert.Empty(await Alice.MarketData.GetCandlesAsync(Btc, Second, 100, TestContext.Current.CancellationToken));
        Assert.Empty(await Alice.MarketData.GetFundingRatesAsync(Btc, Clock.Start.AddDays(-1), Clock.Start.AddDays(1), TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task Blocks_alone_close_candles_while_the_clock_stands_still()
    {
        Exchange.SetCandles(Btc, Second, [60_000]);
        var stream = new StreamedCandles(Alice, Btc, Second, history: 1);
        await UntilAsync(() => stream.All.Count == 1);

        await TradeAsync(Bid(2, 60_100));
        await PassAsync(2);
        await UntilAsync(() => stream.All.Count == 3);

        Assert.Equal([(60_000, 1), (60_100, 2), (60_100, 0)], stream.All.Select(candle => (candle.Close, candle.Volume)));
    }

    [Fact]
    public async Task Given_candles_are_the_history_of_every_interval()
    {
        await TradeAsync(Bid(1, 50_000));

        Exchange.SetCandles("btc-usd", 3 * Minute, [100, 110, 90, 95]);

        Assert.Equal([(100, 100, 100, 100), (100, 110, 100, 110), (110, 110, 90, 90), (90, 95, 90, 95)], await PricesAsync(3 * Minute, 100));
        Assert.Equal([(90, 95, 90, 95), (95, 95, 95, 95), (95, 95, 95, 95)], await PricesAsync(Minute, 3));
        Assert.Equal([(100, 110, 90, 95)], await PricesAsync(TimeSpan.FromHours(1), 100));
    }

    [Fact]
    public async Task Added_trades_shape_a_candle_and_touch_no_order()
    {
        var resting = Alice.Buy(Btc, 1, 59_000);
        await Exchange.StepAsync();
        await using var trades = Alice.WatchTradesAsync(Btc, TestContext.Current.CancellationToken).GetAsyncEnumerator(TestContext.Current.CancellationToken);
        var first = trades.MoveNextAsync().AsTask();

        // The subscription to trades is made in the background.
        using var poll = new PeriodicTimer(TimeSpan.FromMilliseconds(5));
        while (!first.IsCompleted)
        {
            Exchange.AddTrade(Btc, Side.Sell, 60_000, 1);
            Exchange.AddTrade(Btc, Side.Buy, 61_000, 1);
            Exchange.AddTrade(Btc, Side.Sell, 58_000, 1);
            await Exchange.StepAsync();
            await poll.WaitForNextTickAsync(TestContext.Current.CancellationToken);
        }

        Clock.Advance(TimeSpan.FromDays(1));
        await Exchange.StepAsync();

        Assert.Equal([(60_000, 61_000, 58_000, 58_000)], await PricesAsync(TimeSpan.FromDays(1), 100));
        Assert.Equal((Side.Sell, 60_000), (trades.Current.Side, trades.Current.Price));
        Assert.Equal("Created", Story(resting));
    }

    [Theory]
    [MemberData(nameof(Faults), DisableDiscoveryEnumeration = true)]
    public async Task A_candle_that_the_market_could_not_have_had_is_refused_and_changes_nothing(string fault, Func<Candle, Candle?> spoil)
    {
        var first = new Candle { TradingPair = Btc, OpenTime = Clock.Start - (3 * Minute), Interval = Minute, Open = 60_000, High = 60_000, Low = 59_000, Close = 59_500, Volume = 2 };
        Exchange.SetCandles([first]);

        var error = Assert.Throws<ArgumentException>(() => Exchange.SetCandles([first with { Volume = 3 }, spoil(first with { OpenTime = first.CloseTime })!]));

        Assert.Contains("at index 1", error.Message);
        Assert.Contains(fault, error.Message);
        Assert.Equal(first, (await Alice.MarketData.GetCandlesAsync(Btc, Minute, 3, TestContext.Current.CancellationToken))[0]);
    }

    [Fact]
    public void Histories_and_added_trades_have_limits()
    {
        Assert.Throws<ArgumentException>(() => Exchange.SetCandles(Btc, Minute, []));
        Assert.Throws<ArgumentException>(() => Exchange.SetCandles(Btc, Minute, Enumerable.InfiniteSequence(1m, 1m)));
        Assert.Throws<ArgumentOutOfRangeException>(() => Exchange.SetCandles(Btc, TimeSpan.Zero, [1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Exchange.SetCandles(Btc, TimeSpan.FromDays(36_500), [1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => Exchange.AddTrade(Btc, Side.Buy, 0, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Exchange.AddTrade(Btc, Side.Buy, 1, 0));
        for (var trade = 0; trade < 10_000; trade++)
        {
            Exchange.AddTrade(Btc, Side.Buy, 1, 1);
        }

        Assert.Throws<InvalidOperationException>(() => Exchange.AddTrade(Btc, Side.Buy, 1, 1));
    }

    [Fact]
    public void A_series_forgets_its_oldest_candles_and_its_past_with_them()
    {
        var series = new CandleSeries(Second, new(1, Clock.Start, 100, 1, decimal.Round));

        for (var second = 0; second < 2 * CandleSeries.Kept; second++)
        {
            series.Add(Bar.OfTrade(Clock.Start.AddSeconds(second), 100, 1));
        }

        var kept = series.Get(DateTimeOffset.UnixEpoch, Clock.Start.AddSeconds(2 * CandleSeries.Kept));
        Assert.InRange(kept.Count, CandleSeries.Kept, CandleSeries.Kept + 100);
        Assert.DoesNotContain(kept, candle => candle.Trades != 1);
    }

    private async Task<IEnumerable<(decimal, decimal, decimal, decimal)>> PricesAsync(TimeSpan interval, int count) =>
        (await Alice.MarketData.GetCandlesAsync(Btc, interval, count, TestContext.Current.CancellationToken)).Select(candle => (candle.Open, candle.High, candle.Low, candle.Close));
}
