using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class FrameTests
{
    [Theory]
    [InlineData("open", ReportedStatus.Open, EndReason.Exchange)]
    [InlineData("triggered", ReportedStatus.Open, EndReason.Exchange)]
    [InlineData("filled", ReportedStatus.Filled, EndReason.Exchange)]
    [InlineData("canceled", ReportedStatus.Cancelled, EndReason.CancelRequested)]
    [InlineData("marginCanceled", ReportedStatus.Cancelled, EndReason.InsufficientFunds)]
    [InlineData("selfTradeCanceled", ReportedStatus.Cancelled, EndReason.SelfTrade)]
    [InlineData("reduceOnlyCanceled", ReportedStatus.Cancelled, EndReason.ReduceOnly)]
    [InlineData("scheduledCancel", ReportedStatus.Cancelled, EndReason.Exchange)]
    [InlineData("noveltyCanceled", ReportedStatus.Cancelled, EndReason.Exchange)]
    [InlineData("iocCancelRejected", ReportedStatus.Cancelled, EndReason.ImmediateOrCancel)]
    [InlineData("marketOrderNoLiquidityRejected", ReportedStatus.Cancelled, EndReason.ImmediateOrCancel)]
    [InlineData("rejected", ReportedStatus.Rejected, EndReason.Exchange)]
    [InlineData("badAloPxRejected", ReportedStatus.Rejected, EndReason.PostOnlyWouldCross)]
    [InlineData("partlyFilled", ReportedStatus.Unrecognized, EndReason.Exchange)]
    public void A_status_gives_what_is_left_and_a_total_only_when_nothing_matched(string word, ReportedStatus status, EndReason reason)
    {
        var report = RecordingFeed.Of($$"""
            {"channel":"orderUpdates","data":[{"status":"{{word}}","novelty":[1],
             "order":{"coin":"ETH","side":"A","limitPx":"3000.0","sz":"0.5","origSz":"2.0","oid":18446744073709551615,"cloid":"0xAB","isTrigger":false} }]}
            """).Only<OrderReport>();

        Assert.Equal((status, reason, 0.5m), (report.Status, report.Reason, report.RemainingAmount));
        Assert.Equal(("0xab", "18446744073709551615"), (report.WireId, report.ExchangeOrderId.ToString()));
        Assert.Equal(reason == EndReason.ImmediateOrCancel ? 0m : null, report.ExecutedAmount);
        Assert.Equal(status == ReportedStatus.Open ? new OrderRequest { TradingPair = "ETH-USD", Side = Side.Sell, Amount = 2, Price = 3000 } : null, report.Terms);
    }

    [Theory]
    [InlineData("null")]
    [InlineData("""{"coin":"BTC"}""")]
    [InlineData("""{"coin":"BTC","px":"1,5","sz":"1","side":"B","time":1,"oid":1,"crossed":true,"fee":"0"}""")]
    [InlineData("""{"coin":"BTC","px":"1","sz":"-1","side":"B","time":1,"oid":1,"crossed":true,"fee":"0"}""")]
    [InlineData("""{"coin":"BTC","px":"1","sz":"1","side":"X","time":1,"oid":1,"crossed":true,"fee":"0"}""")]
    [InlineData("""{"coin":"BTC","px":"1","sz":"1","side":"B","time":9000000000000000000,"oid":1,"crossed":true,"fee":"0"}""")]
    public void One_bad_item_is_missed_and_the_rest_of_its_frame_is_not(string bad)
    {
        var feed = Fills(Fill(), bad, Fill(tid: 2));

        Assert.Equal((2, 1), (feed.Reports.Count, feed.Missed));
    }

    [Fact]
    public void Every_kind_of_coin_has_a_pair_and_outcome_markets_are_skipped_whatever_they_hold()
    {
        var feed = Fills(Fill("@107"), Fill("PURR/USDC"), Fill("abc:GOLD"), """{"coin":"#10"}""", Fill("UNLISTED"));

        Assert.Equal(["HYPE/USDC", "PURR/USDC", "abc:GOLD-USD", "UNLISTED-USD"], feed.Reports.Cast<FillReport>().Select(fill => fill.TradingPair));
        Assert.Equal(0, feed.Missed);
    }

    [Fact]
    public void A_fill_on_a_spot_market_that_is_not_known_yet_is_left_to_reconciliation()
    {
        var feed = Fills(Fill("@7"), Fill());

        Assert.Equal(("BTC-USD", 1), (feed.Only<FillReport>().TradingPair, feed.Missed));
    }

    [Fact]
    public void A_bad_part_of_an_event_frame_keeps_back_no_other_part()
    {
        var feed = RecordingFeed.Of("""
            {"channel":"user","data":{"fills":7,"twapHistory":[null],"funding":{"time":5,"coin":"ETH","usdc":"-1.5","szi":"2.0","fundingRate":"0.0001"}}}
            """);

        Assert.Equal(("ETH-USD", -1.5m, "USDC", 2), (feed.Only<FundingReport>().TradingPair, feed.Only<FundingReport>().Amount, feed.Only<FundingReport>().Asset, feed.Missed));
    }

    [Theory]
    [InlineData("finished", "2.0", ReportedStatus.Filled, EndReason.Exchange)]
    [InlineData("finished", "1.0", ReportedStatus.Cancelled, EndReason.Expired)]
    [InlineData("terminated", "1.0", ReportedStatus.Cancelled, EndReason.CancelRequested)]
    [InlineData("error", "1.0", ReportedStatus.Cancelled, EndReason.InsufficientFunds)]
    [InlineData("stopped", "1.0", ReportedStatus.Cancelled, EndReason.Exchange)]
    [InlineData("waitingForTrigger", "0.0", ReportedStatus.Open, EndReason.Exchange)]
    [InlineData("paused", "1.0", ReportedStatus.Cancelled, EndReason.Expired)]
    public void A_snapshot_gives_only_the_last_word_on_a_twap(string word, string executed, ReportedStatus status, EndReason reason)
    {
        var report = RecordingFeed.Of($$"""{"channel":"userTwapHistory","data":{"isSnapshot":true,"history":[{{Row(2, word)}},{{Row(1, "activated")}}]} }""").Only<OrderReport>();

        Assert.Equal(("twap-9", status, reason), (report.ExchangeOrderId.ToString(), report.Status, report.Reason));

        string Row(int time, string state) => $$"""
            {"time":{{time}},"twapId":9,"status":{"status":"{{state}}","description":"Insufficient margin"},
             "state":{"coin":"ETH","side":"B","sz":"2.0","executedSz":"{{executed}}","minutes":5,"reduceOnly":false,"timestamp":1000} }
            """;
    }

    [Theory]
    [InlineData("Auto-Deleveraging", FillOrigin.Deleveraging)]
    [InlineData("Settlement", FillOrigin.Settlement)]
    [InlineData("Novelty", FillOrigin.Order)]
    public void A_forced_fill_has_its_origin(string direction, FillOrigin origin) =>
        Assert.Equal(origin, Fills(Fill().Replace("}", $$""","dir":"{{direction}}"}""")).Only<FillReport>().Origin);

    [Fact]
    public void A_trade_id_changes_with_the_coin_time_tid_or_oid_and_is_otherwise_the_same()
    {
        var fills = Fills(Fill(), Fill(), Fill("ETH"), Fill(time: 2), Fill(tid: 2), Fill(oid: 2)).Reports.Cast<FillReport>();

        Assert.Equal([2, 1, 1, 1, 1], fills.CountBy(fill => fill.TradeId).Select(pair => pair.Value));
    }

    [Theory]
    [InlineData("0x00000000000000000000000000000000000000AA", true)]
    [InlineData("0x00000000000000000000000000000000000000bb", false)]
    public void A_fill_is_a_liquidation_only_if_this_account_was_liquidated(string liquidated, bool isOurs)
    {
        var fill = Fills(Fill().Replace("}", $$""","liquidation":{"liquidatedUser":"{{liquidated}}","method":"market"} }""")).Only<FillReport>();

        Assert.Equal((isOurs, -0.002m), (fill.Origin == FillOrigin.Liquidation, fill.Fee));
    }

    [Theory]
    [InlineData("Websocket connection established.")]
    [InlineData("""{"channel":"pong"}""")]
    [InlineData("""{"channel":"novelty","data":7}""")]
    [InlineData("""{"channel":"user","data":{"novelty":{"coin":"BTC"}}}""")]
    [InlineData("""{"channel":"post","data":{"id":7}}""")]
    [InlineData("""{"channel":"trades"}""")]
    [InlineData("""{"channel":"activeAssetCtx","data":{"coin":"BTC"}}""")]
    [InlineData("""{"channel":"l2Book","data":{"coin":"BTC","time":1,"levels":[]}}""")]
    [InlineData("""{"channel":"error","data":"Something broke"}""")]
    [InlineData("[]")]
    public void A_frame_that_says_nothing_of_the_account_is_passed_over(string frame)
    {
        var feed = RecordingFeed.Of(frame);

        Assert.Equal((0, 0, null), (feed.Reports.Count, feed.Missed, feed.Answer));
    }

    [Theory]
    [InlineData("Already subscribed: ", false)]
    [InlineData("Invalid subscription ", true)]
    public void An_error_about_a_subscription_answers_it(string words, bool isRefusal)
    {
        var answer = RecordingFeed.Of($$"""{"channel":"error","data":"{{words}}{\"coin\":\"kPEPE\",\"type\":\"l2Book\"}"}""").Answer;

        Assert.Equal((Subscriptions.Book("kPEPE").Key, isRefusal), (answer?.Key, answer is SubscriptionAnswer { Refusal: not null }));
    }

    internal static string Fill(string coin = "BTC", long time = 1, long tid = 1, long oid = 1) =>
        $$"""{"coin":"{{coin}}","px":"100.0","sz":"1.0","side":"B","time":{{time}},"oid":{{oid}},"tid":{{tid}},"crossed":false,"fee":"-0.002"}""";

    private static RecordingFeed Fills(params string[] rows) => RecordingFeed.Of($$"""{"channel":"user","data":{"fills":[{{string.Join(',', rows)}}]} }""");
}
