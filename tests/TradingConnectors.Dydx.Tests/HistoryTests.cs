using System.Globalization;
using TradingConnectors.Venues;
using static TradingConnectors.Dydx.Tests.MockIndexer;

namespace TradingConnectors.Dydx.Tests;

public sealed class HistoryTests : MockedExchange
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    // It is 00:16:40 on the chain and on the venue's clock.
    public HistoryTests() => UseFakeTime();

    [Fact]
    public async Task The_candle_after_a_range_proves_it_complete_in_one_request()
    {
        ServeCandles(0, 1, 2, 3, 4, 5);

        var page = await ReadAsync(1, 4);

        Assert.Equal([At(1), At(2), At(3)], page.Candles.Select(candle => candle.OpenTime));
        Assert.Equal(At(4), page.CompleteUpTo);
        Assert.Equal(["candles"], Indexer.Asked);
    }

    [Fact]
    public async Task A_replica_that_is_behind_never_makes_its_newest_candle_final()
    {
        ServeCandles(10, 11, 12);
        Indexer.Height = (12 * 60) + 59;

        Assert.InRange((await ReadAsync(10, 16)).CompleteUpTo, At(12), At(13).AddTicks(-1));
    }

    [Fact]
    public async Task A_height_from_a_fresher_replica_does_not_close_a_candle_that_has_only_just_ended()
    {
        ServeCandles(11, 12);
        Indexer.Height = (13 * 60) + 9;

        Assert.InRange((await ReadAsync(10, 16)).CompleteUpTo, At(12), At(13).AddTicks(-1));
    }

    [Theory]
    [InlineData]
    [InlineData(1, 2, 9)]
    public async Task A_range_before_the_first_trade_or_into_a_halt_is_complete_by_the_indexers_height(params int[] minutes)
    {
        ServeCandles(minutes);

        Assert.InRange((await ReadAsync(0, 5)).CompleteUpTo, At(5), TimeOf(Indexer.Height));
    }

    [Theory]
    [InlineData("\"close\":\"3\"", "\"close\":null")]
    [InlineData("\"close\":\"3\"", "\"close\":\"9\"")]
    [InlineData("1MIN", "5MINS")]
    [InlineData("ETH-USD", "BTC-USD")]
    [InlineData("00:00:00", "00:00:01")]
    [InlineData("2026", "2062")]
    [InlineData("[", "[null,")]
    public async Task A_candle_that_cannot_be_right_fails_the_read_and_never_passes_for_an_idle_minute(string right, string wrong)
    {
        Indexer.Answer("candles", ToJson(new { candles = new[] { CandleRow(0) } }).Replace(right, wrong));

        var failure = await Assert.ThrowsAsync<HttpRequestException>(() => ReadAsync(0, 1));

        Assert.Contains("candles request could not be read", failure.Message);
    }

    [Fact]
    public void An_unreadable_update_is_announced_before_the_next_one_can_close_its_candle()
    {
        var heard = Frames.Read(ToJson(new { type = "channel_batch_data", channel = "v4_candles", id = "ETH-USD/1MIN", contents = new[] { CandleRow(0), new { }, CandleRow(1) } }));

        Assert.Equal([At(0), "lost Candles ETH-USD", At(1)], heard.Select(each => each is Candle candle ? candle.OpenTime : each));
    }

    [Theory]
    [InlineData(60, 1)]
    [InlineData(1, 3)]
    public async Task Funding_rates_are_read_back_to_the_start_of_the_range_however_often_they_were_paid(int minutesApart, int requests)
    {
        var paid = Enumerable.Range(0, 2000).Select(index => At(-index * minutesApart).AddMilliseconds(300)).ToList();
        Indexer.Answers["historicalFunding"] = request =>
        {
            var upTo = DateTimeOffset.Parse(request.GetParameter("effectiveBeforeOrAt")![0], CultureInfo.InvariantCulture);
            var rows = paid.Where(time => time <= upTo).Take((int)Number(request, "limit")!);
            return Reply(ToJson(new { historicalFunding = rows.Select(effectiveAt => new { rate = "0.0001", price = "3000", effectiveAt }) }));
        };
        var (since, until) = (At(-1500), paid[1]);

        var rates = await Session.History.GetFundingRatesAsync("ETH-USD", since, until, Token);

        Assert.Equal(paid.Where(time => time >= since && time < until).Order(), rates.Select(rate => rate.Timestamp));
        Assert.Equal(requests, Indexer.Asked.Count);
    }

    private static DateTimeOffset At(int minute) => TimeOf(0).AddMinutes(minute);

    private static object CandleRow(int minute) =>
        new { startedAt = At(minute).UtcDateTime, ticker = "ETH-USD", resolution = "1MIN", open = "2", high = "4", low = "1", close = "3", baseTokenVolume = "5", trades = 6 };

    private void ServeCandles(params int[] minutes) => Indexer.Answers["candles"] = request =>
    {
        DateTimeOffset Bound(string name) => DateTimeOffset.Parse(request.GetParameter(name)![0], CultureInfo.InvariantCulture);
        return Reply(ToJson(new { candles = minutes.Where(minute => At(minute) >= Bound("fromISO") && At(minute) < Bound("toISO")).OrderDescending().Select(CandleRow) }));
    };

    private Task<CandlePage> ReadAsync(int since, int until) => Session.History.GetCandlesAsync("ETH-USD", Minute, At(since), At(until), Token);
}
