using System.Globalization;
using TradingConnectors.Testing;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx.Tests;

public sealed class RecordedFrameTests : IDisposable
{
    private readonly Frames _frames = new();

    public void Dispose() => _frames.Dispose();

    [Theory]
    [InlineData("connected", null)]
    [InlineData("error", null)]
    [InlineData("unsubscribed", null)]
    [InlineData("trading-reward", null)]
    [InlineData("orderbook-update", null)]
    [InlineData("height-subscribed", "v4_block_height")]
    [InlineData("subaccount-subscribed-1", "v4_subaccounts dydx14zzueazeh0hj67cghhf9jypslcf9sh2n5k6art/0")]
    [InlineData("subaccount-subscribed-2", "v4_subaccounts dydx14zzueazeh0hj67cghhf9jypslcf9sh2n5k6art/0")]
    public void A_frame_without_news_reports_nothing(string name, string? acknowledged)
    {
        Assert.Empty(_frames.Read(Frame(name)));
        Assert.Equal(acknowledged is null ? null : new SubscriptionAnswer(acknowledged), _frames.Answer);
    }

    [Fact]
    public void Heights_give_the_pace_of_the_chain()
    {
        _frames.Read(Frame("height-subscribed"));
        _frames.Read(Frame("height-update"));

        Assert.Equal(TimeSpan.FromMilliseconds(1777), _frames.Session.Clock.BlockInterval);
    }

    [Fact]
    public void A_book_follows_its_snapshot_and_a_batch_that_crosses_it()
    {
        var snapshot = _frames.ReadOne<OrderBook>(Frame("orderbook-subscribed"));
        var later = _frames.ReadOne<OrderBook>(Frame("orderbook-batch"));

        Assert.Equal((new BookLevel { Price = 3393.2m, Amount = 7.795m }, new BookLevel { Price = 3393.5m, Amount = 4.946m }, 20), (snapshot.Bids[0], snapshot.Asks[0], snapshot.Bids.Length));
        Assert.Equal((new BookLevel { Price = 2396.3m, Amount = 4.788m }, new BookLevel { Price = 2396.9m, Amount = 4 }), (later.Bids[0], later.Asks[0]));
    }

    [Fact]
    public void Trades_keep_the_side_of_the_taker_and_a_price_off_the_grid()
    {
        var trades = _frames.Read(Frame("trades-update")).Concat(_frames.Read(Frame("trades-deleveraged"))).Cast<MarketTrade>().ToList();

        Assert.Equal([0.01m, 1.738m, 4.303m, 4.303m, 0.811m], trades.Select(trade => trade.Amount));
        Assert.Equal(new MarketTrade { TradingPair = "ETH-USD", Side = Side.Sell, Price = 2340.7442700369913687m, Amount = 0.811m, Timestamp = Time("2024-08-05T01:09:28.338Z") }, trades[^1]);
    }

    [Fact]
    public void Prices_merge_the_snapshot_with_each_kind_of_update()
    {
        _frames.Markets.WatchPrices("JASMY-USD");
        var first = _frames.ReadOne<MarketPrices>(Frame("markets-subscribed"));
        var second = _frames.ReadOne<MarketPrices>(Frame("markets-oracle-1"));
        string[] others = ["markets-oracle-2", "markets-trading-partial", "markets-trading-isolated", "markets-final-settlement"];

        Assert.Equal(new MarketPrices { TradingPair = "JASMY-USD", MarkPrice = 0.02068915466m, OraclePrice = 0.02068915466m, FundingRate = 0.00187005357142857143m }, first);
        Assert.Equal(first with { MarkPrice = 0.02069413882m, OraclePrice = 0.02069413882m }, second);
        Assert.Empty(others.SelectMany(name => _frames.Read(Frame(name))));
    }

    [Fact]
    public void A_long_term_order_opens_with_its_terms_and_ends_with_its_reason_and_total()
    {
        var open = _frames.ReadOne<OrderReport>(Frame("order-long-term-open"));
        var end = _frames.ReadOne<OrderReport>(Frame("order-long-term-canceled"));

        Assert.Equal((ReportedStatus.Open, "e628b62f-2623-5192-a22f-d9ce042bd5be"), (open.Status, open.ExchangeOrderId.ToString()));
        Assert.Equal(new OrderRequest { TradingPair = "ETH-USD", Side = Side.Buy, Amount = 0.001m, Price = 2666.4m, Term = OrderTerm.LongTerm }, open.Terms);
        Assert.Equal((ReportedStatus.Cancelled, EndReason.CancelRequested, 0m), (end.Status, end.Reason, end.ExecutedAmount));
    }

    [Theory]
    [InlineData("order-best-effort-opened", 18846077u, OrderType.ImmediateOrCancel)]
    [InlineData("order-best-effort-canceled", 18847084u, null)]
    [InlineData("order-expired", 0u, null)]
    public void No_status_of_a_short_term_order_ends_it_before_its_block(string name, uint dueBlock, OrderType? adoptedAs)
    {
        var report = _frames.ReadOne<OrderReport>(Frame(name));

        Assert.Equal((ReportedStatus.Open, adoptedAs, null), (report.Status, report.Terms?.Type, report.ExecutedAmount));
        Assert.Equal(dueBlock, _frames.Session.Ledger.Find(report.ExchangeOrderId!.Value)!.DueBlock);
    }

    [Fact]
    public void A_stop_order_has_its_trigger() =>
        Assert.Equal(OrderTrigger.StopLoss(2791.9m), _frames.ReadOne<OrderReport>(Frame("order-stop-limit")).Terms!.Trigger);

    [Fact]
    public void Fills_come_before_the_end_that_they_add_up_to()
    {
        var one = _frames.Read(Frame("fills-one"));
        var two = _frames.Read(Frame("fills-two"));

        Assert.Equal(
            new FillReport
            {
                TradeId = "c01a0746-47fe-5773-b0e9-e9e3d3592e78",
                ExchangeOrderId = new ExchangeOrderId("af5ca4ec-98ea-54ff-a43c-3555fbc031c2"),
                TradingPair = "ETH-USD",
                Side = Side.Sell,
                Price = 2437,
                Amount = 0.001m,
                Fee = 0.001219m,
                FeeCurrency = "USDC",
                Liquidity = Liquidity.Taker,
                Timestamp = Time("2024-11-03T16:09:38.395Z"),
            },
            one[0]);
        Assert.Equal([2620.1m, 2624.7m], two[..2].Cast<FillReport>().Select(fill => fill.Price));
        Assert.True(two[2] is OrderReport { Status: ReportedStatus.Filled, ExecutedAmount: 0.002m });
    }

    [Theory]
    [InlineData("transfer")]
    [InlineData("fills-2023")]
    public void A_transfer_or_an_obsolete_fill_without_a_fee_makes_the_connector_ask(string name) => Assert.Equal(["missed"], _frames.Read(Frame(name)));

    private static string Frame(string name) => SharedData.Recorded("dydx", $"ws/{name}.json");

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
