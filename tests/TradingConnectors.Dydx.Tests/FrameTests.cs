using TradingConnectors.Transport;
using TradingConnectors.Venues;
using static TradingConnectors.Dydx.Tests.MockIndexer;

namespace TradingConnectors.Dydx.Tests;

public sealed class FrameTests : IDisposable
{
    private readonly Frames _frames = new();

    public void Dispose() => _frames.Dispose();

    [Fact]
    public void F21_an_older_bid_above_a_newer_ask_is_removed()
    {
        BeginBook("""{"bids":[{"price":"3465.3","size":"1"},{"price":"3459.3","size":"9"},{"price":"3450","size":"2"}],"asks":[{"price":"3470","size":"3"}]}""");

        var book = _frames.ReadOne<OrderBook>(Update("v4_orderbook", """{"asks":[["3459.3","0.5"]]}"""));

        Assert.Equal("3450x2 | 3459.3x0.5 3470x3", Text(book));
    }

    [Theory]
    [InlineData("""{"bids":[["101","5"]],"asks":[["100","2"]]}""", "101x3 90x1 | 110x1")]
    [InlineData("""{"bids":[["101","2"]],"asks":[["100","2"]]}""", "90x1 | 110x1")]
    [InlineData("""[{"asks":[["100","9"]]},{"bids":[["101","2"]]}]""", "101x2 90x1 | 110x1")]
    [InlineData("""{"bids":[["110.0","4"],["50","0"]]}""", "110.0x4 90x1 | ")]
    public void Levels_set_together_trade_and_otherwise_the_older_goes(string update, string expected)
    {
        BeginBook("""{"bids":[{"price":"90","size":"1"}],"asks":[{"price":"110","size":"1"}]}""");

        Assert.Equal(expected, Text(_frames.ReadOne<OrderBook>(Update("v4_orderbook", update))));
    }

    [Fact]
    public void A_book_that_missed_an_update_is_withdrawn_and_asked_for_afresh()
    {
        BeginBook("""{"bids":[],"asks":[]}""");

        Assert.Equal(["lost OrderBook ETH-USD", "renew ETH-USD"], _frames.Read(Update("v4_orderbook", """{"bids":[["cheap","1"]]}""")));
        Assert.Empty(_frames.Read(Update("v4_orderbook", """{"bids":[["90","1"]]}""")));
    }

    [Fact]
    public void A_bad_item_costs_only_itself_and_asks_for_reconciliation()
    {
        var heard = _frames.Read(Update("v4_subaccounts", ToJson(new { fills = new[] { Fill("a", 5), 7, Fill("b", 5, size: "-1"), Fill("c", 5) }, orders = new[] { null, Order("OPEN") } })));

        Assert.Equal(["a", "c"], heard.OfType<FillReport>().Select(fill => fill.TradeId));
        Assert.Equal(ReportedStatus.Open, Assert.Single(heard.OfType<OrderReport>()).Status);
        Assert.Contains("missed", heard);
    }

    [Theory]
    [InlineData("LIMIT", FillOrigin.Order)]
    [InlineData("TWAP_SUBORDER", FillOrigin.Order)]
    [InlineData("LIQUIDATION", FillOrigin.Order)]
    [InlineData("LIQUIDATED", FillOrigin.Liquidation)]
    [InlineData("DELEVERAGED", FillOrigin.Deleveraging)]
    [InlineData("OFFSETTING", FillOrigin.Deleveraging)]
    public void A_fill_says_what_made_the_account_trade(string type, FillOrigin origin) =>
        Assert.Equal(origin, _frames.ReadOne<FillReport>(Update("v4_subaccounts", ToJson(new { fills = new[] { Fill("a", 5, type: type) } }))).Origin);

    [Fact]
    public void The_fee_of_a_builder_is_a_part_of_the_fee()
    {
        var fills = ToJson(new { fills = new[] { Fill("a", 5) } }).Replace("\"fee\"", "\"builderFee\":\"1.5\",\"fee\"");

        Assert.Equal(1.8m, _frames.ReadOne<FillReport>(Update("v4_subaccounts", fills)).Fee);
    }

    [Theory]
    [InlineData("""{"trading":{"NEW-USD":{"status":"ACTIVE"}}}""", true)]
    [InlineData("""{"trading":{"ETH-USD":{"status":"FINAL_SETTLEMENT"}}}""", true)]
    [InlineData("""{"trading":{"ETH-USD":{"status":"ACTIVE","subticksPerTick":10}}}""", true)]
    [InlineData("""{"trading":{"ETH-USD":{"initialMarginFraction":"0.1"}}}""", true)]
    [InlineData("""{"trading":{"ETH-USD":{"status":"ACTIVE","subticksPerTick":1,"volume24H":"5"}}}""", false)]
    [InlineData("""{"oraclePrices":{"USDT-USD":{"oraclePrice":"1"}}}""", false)]
    public void A_frame_that_contradicts_the_list_of_markets_has_it_read_again(string contents, bool isContradiction)
    {
        var market = new { ticker = "ETH-USD", clobPairId = 1, status = "ACTIVE", atomicResolution = -9, quantumConversionExponent = -9, stepBaseQuantums = 1, subticksPerTick = 1 };
        _frames.Session.Markets.Load(new WireMarkets(new() { ["ETH-USD"] = System.Text.Json.JsonSerializer.SerializeToElement(market) }));

        Assert.Equal(isContradiction, _frames.Read(Update("v4_markets", contents)).Contains("markets changed"));
    }

    [Fact]
    public void A_good_til_block_that_no_order_can_have_is_not_awaited()
    {
        _frames.Read(Update("v4_block_height", ToJson(new { blockHeight = 1000, time = TimeOf(1000) })));

        _frames.Read(Update("v4_subaccounts", ToJson(new { orders = new[] { Order("OPEN", flags: 0) } }).Replace("\"side\"", "\"goodTilBlock\":4000000000,\"side\"")));

        Assert.Equal(1040u, _frames.Session.Ledger.Find(new ExchangeOrderId("an-order"))!.DueBlock);
    }

    [Fact]
    public void A_status_that_is_not_known_ends_nothing_and_keeps_its_word()
    {
        var report = _frames.ReadOne<OrderReport>(Update("v4_subaccounts", ToJson(new { orders = new[] { Order("SUSPENDED") } })));

        Assert.Equal(ReportedStatus.Unrecognized, report.Status);
        Assert.Contains("SUSPENDED", report.Message);
    }

    [Theory]
    [InlineData(256, "FILLED")]
    [InlineData(256, "CANCELED")]
    [InlineData(128, "FILLED")]
    public void No_frame_about_a_leg_ends_a_TWAP(int flags, string status)
    {
        _frames.Read(Update("v4_subaccounts", ToJson(new { orders = new[] { Order("OPEN", flags: 128) } })));

        _frames.Read(Update("v4_subaccounts", ToJson(new { orders = new[] { Order(status, flags) } })));

        var record = _frames.Session.Ledger.Find(new ExchangeOrderId("an-order"))!;
        Assert.Equal((ReportedStatus.Open, 0u), (record.Report!.Status, record.DueBlock));
    }

    [Theory]
    [InlineData("Invalid subscribe message: already subscribed (v4_trades-ETH-USD)", false)]
    [InlineData("Invalid subscription id for channel", true)]
    public void An_error_refuses_its_subscription_unless_that_is_active(string words, bool isRefusal)
    {
        _frames.Read(ToJson(new { type = "error", message = words, channel = "v4_trades", id = "ETH-USD" }));

        Assert.Equal(new SubscriptionAnswer("v4_trades ETH-USD", isRefusal ? words : null), _frames.Answer);
    }

    private static object Order(string status, int flags = 64) =>
        new { id = "an-order", clientId = "1", clobPairId = "1", orderFlags = flags, ticker = "ETH-USD", status, side = "BUY", size = "1", totalFilled = "1", price = "3000" };

    private static string Update(string channel, string contents) => $$"""{"type":"channel_data","channel":"{{channel}}","id":"ETH-USD","contents":{{contents}}}""";

    private static string Text(OrderBook book) =>
        string.Join(" | ", new[] { book.Bids, book.Asks }.Select(side => string.Join(' ', side.Select(level => FormattableString.Invariant($"{level.Price}x{level.Amount}")))));

    private void BeginBook(string contents) => _frames.Read(Update("v4_orderbook", contents).Replace("channel_data", "subscribed"));
}
