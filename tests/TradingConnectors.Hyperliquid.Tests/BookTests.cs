using System.Globalization;
using TradingConnectors.Testing;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class BookTests : ConnectorRig
{
    private static readonly string DeepBids = Prices(100, step: -1, count: 20);
    private static readonly string DeepAsks = Prices(101, step: 1, count: 20);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_fast_feed_replaces_the_top_and_keeps_the_depth_behind_it_whether_or_not_its_frames_say_fast(bool isMarked)
    {
        await StartDeepAsync();

        PushBook(200, "103 102 100 99 97", "104 105 106 108 109", isMarked);

        await AssertBookAsync($"103 102 100 99 {Prices(97, -1, 16)}", $"104 105 106 {Prices(108, 1, 13)}", 200);
    }

    [Fact]
    public async Task A_best_price_that_leaps_through_the_other_side_leaves_no_crossed_level()
    {
        await StartDeepAsync();

        PushBest(200, "140", "141");

        await AssertBookAsync($"140 {Prices(100, -1, 19)}", "141", 200);
    }

    [Fact]
    public async Task A_deep_frame_that_comes_late_goes_under_the_newer_top_and_a_newer_one_replaces_it()
    {
        await StartDeepAsync();
        PushBest(300, "95", "96");

        PushBook(200, Prices(99, -1, 6), Prices(100, 1, 6));
        await AssertBookAsync("95 94", $"96 {Prices(100, 1, 6)}", 300);

        PushBook(400, DeepBids, DeepAsks);
        PushBest(350, "90", "91");
        await AssertBookAsync(DeepBids, DeepAsks, 400);
    }

    [Fact]
    public async Task A_side_that_a_faster_feed_shows_in_full_has_nothing_behind_it()
    {
        await StartDeepAsync();

        PushBook(200, "100 99", Prices(101, 1, 5), isFast: true);
        await AssertBookAsync("100 99", DeepAsks, 200);

        PushBest(300, "100", ask: null);
        await AssertBookAsync("100 99", "", 300);
    }

    [Fact]
    public async Task Depth_that_has_not_been_confirmed_for_too_long_is_left_out()
    {
        await StartDeepAsync();
        Time.Advance(TimeSpan.FromSeconds(20));

        PushBook(20_000, Prices(100, -1, 5), Prices(101, 1, 5), isFast: true);

        await AssertBookAsync(Prices(100, -1, 5), Prices(101, 1, 5), 20_000);
    }

    [Fact]
    public async Task A_crossed_frame_is_refused_and_one_from_the_future_silences_no_later_one()
    {
        await StartDeepAsync();

        PushBest(200, "105", "104");
        await AssertBookAsync(DeepBids, DeepAsks, 100);

        PushBook(3_600_000, Prices(50, -1, 20), Prices(51, 1, 20));
        await CaughtUpAsync();
        Time.Advance(TimeSpan.FromSeconds(3));
        PushBook(3000, DeepBids, DeepAsks);
        await AssertBookAsync(DeepBids, DeepAsks, 3000);
    }

    [Fact]
    [Slow]
    public async Task Frames_that_repeat_one_time_are_no_sign_of_life_and_an_unsubscribe_repeats_fast()
    {
        Options.SilenceTimeout = TimeSpan.FromMinutes(2);
        await StartDeepAsync();
        Exchange.Mute("l2Book");

        await RunUntilAsync(() =>
        {
            PushBook(100, DeepBids, DeepAsks);
            PushBook(100, Prices(100, -1, 5), Prices(101, 1, 5), isFast: true);
            return Exchange.Unsubscriptions.DistinctBy(subscription => subscription["fast"] is null).Count() == 2;
        });

        Assert.Contains(Exchange.Unsubscriptions, subscription => subscription.ToJsonString() == """{"type":"l2Book","coin":"BTC","fast":true}""");
    }

    [Fact]
    public async Task A_book_whose_frames_repeat_one_time_is_withdrawn_and_prices_no_market_order()
    {
        Exchange.AddLiquidity("BTC", Side.Sell, 60_000, 1);
        await StartDeepAsync();

        await RunUntilAsync(() =>
        {
            PushBook(100, DeepBids, DeepAsks);
            return Connector.GetOrderBook(Btc) is null;
        });

        Assert.Equal(60_000, (await EndAsync(Connector.Buy(Btc, 0.01m))).AveragePrice);
    }

    [Fact]
    public async Task Prices_on_a_stream_that_runs_late_are_dated_by_its_books()
    {
        await StartDeepAsync();
        var watching = Connector.WatchPricesAsync(Btc, TestContext.Current.CancellationToken);
        await UntilAsync(() => Subscribed("activeAssetCtx") == 1);
        Time.Advance(TimeSpan.FromSeconds(6));

        PushBook(1000, DeepBids, DeepAsks);
        Exchange.Push("""{"channel":"activeAssetCtx","data":{"coin":"BTC","ctx":{"markPx":"100.5"}}}""");

        Assert.Equal(Time.Start.AddSeconds(1), (await watching).Timestamp);
    }

    private static string Prices(int best, int step, int count) => string.Join(' ', Enumerable.Range(0, count).Select(level => best + (step * level)));

    private static string Level(string? price) => price is null ? "null" : $$"""{"px":"{{price}}","sz":"1","n":1}""";

    private static string Levels(string prices) => string.Join(',', prices.Split(' ').Select(Level));

    private static string Text(IEnumerable<BookLevel> levels) => string.Join(' ', levels.Select(level => level.Price.ToString(CultureInfo.InvariantCulture)));

    private async Task StartDeepAsync()
    {
        await StartAsync(Btc);
        await UntilAsync(() => Subscribed("bbo") == 1);
        PushBook(100, DeepBids, DeepAsks);
        await AssertBookAsync(DeepBids, DeepAsks, 100);
    }

    private long At(int milliseconds) => Time.Start.ToUnixTimeMilliseconds() + milliseconds;

    private void PushBook(int at, string bids, string asks, bool isFast = false) => Exchange.Push(
        $$"""{"channel":"l2Book","data":{"coin":"BTC","time":{{At(at)}},"levels":[[{{Levels(bids)}}],[{{Levels(asks)}}]]{{(isFast ? ",\"fast\":true" : "")}} } }""");

    private void PushBest(int at, string bid, string? ask) =>
        Exchange.Push($$"""{"channel":"bbo","data":{"coin":"BTC","time":{{At(at)}},"bbo":[{{Level(bid)}},{{Level(ask)}}]} }""");

    private async Task AssertBookAsync(string bids, string asks, int at)
    {
        await CaughtUpAsync();
        var book = Connector.GetOrderBook(Btc)!;
        Assert.Equal((bids, asks, At(at)), (Text(book.Bids), Text(book.Asks), book.Timestamp.ToUnixTimeMilliseconds()));
    }
}
