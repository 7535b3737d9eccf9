using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class CandleTests : ConnectorRig
{
    private const string Acknowledgement = """{"channel":"subscriptionResponse","data":{"method":"subscribe","subscription":{"interval":"1m","type":"candle","coin":"BTC"}}}""";

    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private static readonly CandleSource Minutes = new(new Market(0, "BTC", TickRules.Perpetual(Btc, 5), IsDelisted: false), Minute);
    private static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    public static TheoryData<string, string> Faults => new()
    {
        { "\"s\":\"BTC\"", "\"s\":\"ETH\"" },
        { "\"i\":\"1m\"", "\"i\":\"5m\"" },
        { "000,\"T\"", "001,\"T\"" },
        { "\"h\":\"12\"", "\"h\":\"10.5\"" },
        { "\"l\":\"9\"", "\"l\":\"0\"" },
        { "\"v\":\"2\"", "\"v\":\"-2\"" },
        { "\"c\":\"11\"", "\"c\":null" },
    };

    [Fact]
    public async Task A_page_is_complete_up_to_shortly_before_the_servers_own_time_however_far_our_clock_has_run()
    {
        await StartAsync();
        Exchange.AnswerInfo("exchangeStatus", $$"""{"time":{{Noon.AddSeconds(-30).ToUnixTimeMilliseconds()}} }""");
        Exchange.AnswerInfo("candleSnapshot", $"[{Row(-2)},{Row(-1)}]");

        var page = await ReadAsync(-2, 1);

        Assert.Equal(Noon.AddSeconds(-32), page.CompleteUpTo);
        Assert.Equal(["exchangeStatus", "candleSnapshot"], Exchange.Queries.TakeLast(2).Select(query => (string?)query["type"]));
    }

    [Fact]
    public async Task A_later_candle_shows_that_the_page_is_complete_and_is_not_part_of_it()
    {
        await StartAsync();
        Exchange.AnswerInfo("candleSnapshot", $"[{Row(-3)},{Row(-1)},{Row(0)}]");

        var page = await ReadAsync(-2, 0);

        Assert.Equal(Noon, page.CompleteUpTo);
        Assert.Equal(
            new Candle { TradingPair = Btc, OpenTime = Noon - Minute, Interval = Minute, Open = 10, High = 12, Low = 9, Close = 11, Volume = 2, TradeCount = 3 },
            Assert.Single(page.Candles));
    }

    [Fact]
    public async Task A_page_with_an_impossible_or_misplaced_candle_fails_because_a_missing_one_would_mean_no_trades()
    {
        await StartAsync();
        foreach (var second in Faults.Select(fault => Row(-1).Replace(fault.Data.Item1, fault.Data.Item2, StringComparison.Ordinal)).Append(Row(-2)))
        {
            Exchange.AnswerInfo("candleSnapshot", $"[{Row(-2)},{second}]");

            Assert.Contains("candleSnapshot request could not be read", (await Assert.ThrowsAsync<HttpRequestException>(() => ReadAsync(-2, 0))).Message);
        }
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_frame_with_an_impossible_candle_counts_as_missed(string sound, string faulty) =>
        Assert.Equal([(Btc, MarketDataKind.Candles)], RecordingFeed.Of(Minutes, Frame(Row(0).Replace(sound, faulty, StringComparison.Ordinal))).Reports);

    [Fact]
    public void A_frame_may_hold_one_candle_or_a_list() => Assert.Equal(
        [Noon, Noon, Noon + Minute],
        RecordingFeed.Of(Minutes, Frame(Row(0)), Frame($"[{Row(0)},{Row(1)}]")).Reports.Select(report => ((Candle)report).OpenTime));

    [Fact]
    public void A_subscription_that_is_made_again_may_have_missed_a_frame()
    {
        Assert.Empty(RecordingFeed.Of(Minutes, Acknowledgement).Reports);
        Assert.Equal([(Btc, MarketDataKind.Candles)], RecordingFeed.Of(Minutes, Acknowledgement, Acknowledgement).Reports);
    }

    [Fact]
    public void Each_interval_is_a_subscription_of_its_own()
    {
        var key = RecordingFeed.Of(Minutes, Acknowledgement).Answer?.Key;

        Assert.Equal(Subscriptions.Candles("BTC", "1m").Key, key);
        Assert.NotEqual(Subscriptions.Candles("BTC", "5m").Key, key);
    }

    private static string Row(int minutes) =>
        $$"""{"t":{{Noon.AddMinutes(minutes).ToUnixTimeMilliseconds()}},"T":0,"s":"BTC","i":"1m","o":"10","c":"11","h":"12","l":"9","v":"2","n":3}""";

    private static string Frame(string data) => $$"""{"channel":"candle","data":{{data}} }""";

    private Task<CandlePage> ReadAsync(int since, int until) => Venue.Connected.History.GetCandlesAsync(Minutes, Noon.AddMinutes(since), Noon.AddMinutes(until), Token);
}
