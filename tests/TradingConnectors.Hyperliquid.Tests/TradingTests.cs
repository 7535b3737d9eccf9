using System.Globalization;
using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid.Tests;

public sealed class TradingTests : ConnectorRig
{
    [Fact]
    public async Task A_resting_order_fills_in_parts_and_moves_the_position_and_the_balance()
    {
        await StartAsync();
        await UntilAsync(() => Exchange.Subscriptions.Any(subscription => (string?)subscription["type"] == "clearinghouseState"));
        var id = await RestingAsync(Bid(60_000));

        Exchange.Trade("BTC", Side.Sell, 60_000, 0.004m);
        Exchange.Trade("BTC", Side.Sell, 60_000, 0.006m);
        await EndAsync(id);

        Assert.Equal("Created Filled Filled Completed", Story(id));
        Assert.Equal([(0.004m, 0.036m, Liquidity.Maker), (0.006m, 0.054m, Liquidity.Maker)], Events<OrderFilled>().Select(fill => (fill.Amount, fill.Fee, fill.Liquidity)));
        Assert.Equal(0.01m, Connector.GetPosition(Btc).Amount);
        await UntilAsync(() => Connector.GetBalance("USDC").Total == 999_999.91m);
    }

    [Fact]
    public async Task A_batch_is_one_action_without_a_builder_and_each_order_has_its_own_outcome()
    {
        Exchange.AddLiquidity("BTC", Side.Sell, 60_000, 1);
        await StartAsync();

        var ids = Connector.Place([Bid(59_000), Bid(59_000) with { Amount = 1000 }, Bid(60_000)]);
        var refused = await EndAsync(ids[1]);
        await EndAsync(ids[2]);

        Assert.Equal(["Created", "Failed", "Created Filled Completed"], ids.Select(Story));
        Assert.Equal(EndReason.InsufficientFunds, refused.EndReason);
        Assert.Equal(["type", "orders", "grouping"], JsonNode.Parse(Assert.Single(Exchange.Actions))!["action"]!.AsObject().Select(pair => pair.Key));
        Assert.Equal(3, SentOrders().Select(order => (string?)order["c"]).Distinct().Count());
    }

    [Fact]
    public async Task An_immediate_order_that_fills_in_part_ends_cancelled_with_its_total()
    {
        Exchange.AddLiquidity("BTC", Side.Sell, 60_000, 0.004m);
        await StartAsync();

        var order = await EndAsync(Connector.Place(Bid(60_000, OrderType.ImmediateOrCancel)));

        Assert.Equal("Created Filled Cancelled", Story(order.ClientOrderId));
        Assert.Equal((0.004m, EndReason.ImmediateOrCancel), (order.ExecutedAmount, order.EndReason));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task An_immediate_order_that_matches_nothing_is_cancelled_whether_the_reply_or_the_stream_says_so(bool byReply)
    {
        await StartAsync();
        if (byReply)
        {
            Exchange.Mute("orderUpdates");
        }
        else
        {
            Exchange.HoldActions("order", Execution.Runs);
        }

        var order = await EndAsync(Connector.Place(Bid(60_000, OrderType.ImmediateOrCancel)));

        Assert.Equal("Created Cancelled", Story(order.ClientOrderId));
        Assert.Equal((0m, EndReason.ImmediateOrCancel), (order.ExecutedAmount, order.EndReason));
    }

    [Theory]
    [InlineData("waitingForFill")]
    [InlineData("waitingForTrigger")]
    public async Task An_order_accepted_without_an_oid_is_live_and_can_be_cancelled(string status)
    {
        await StartAsync();
        Exchange.Mute("orderUpdates");
        Exchange.AnswerActions("order", Execution.Runs, Statuses($"\"{status}\""));

        var id = await RestingAsync(Bid(59_000));
        Exchange.Unmute();
        Connector.Cancel(id);

        Assert.Equal(EndReason.CancelRequested, (await EndAsync(id)).EndReason);
    }

    [Fact]
    public async Task A_limit_order_answered_as_filled_for_a_part_stays_live_if_its_rest_is_on_the_book()
    {
        Exchange.AddLiquidity("BTC", Side.Sell, 60_000, 0.004m);
        await StartAsync();
        Exchange.Mute("orderUpdates", "user");
        Exchange.AnswerActions("order", Execution.Runs, Statuses("""{"filled":{"totalSz":"0.004","avgPx":"60000.0","oid":7000000002}}"""));

        var id = Connector.Place(Bid(60_000));
        await UntilAsync(() => Connector.GetOrder(id)!.ExchangeOrderId is not null);
        Time.Advance(ReconcileInterval);
        await RunUntilAsync(() => Connector.GetOrder(id)!.ExecutedAmount > 0);

        Assert.Equal(OrderState.PartiallyFilled, Connector.GetOrder(id)!.State);
    }

    [Fact]
    public async Task A_cancel_that_overtakes_its_order_is_sent_again()
    {
        await StartAsync();
        var held = Exchange.HoldActions("order", Execution.DoesNotRun);
        var cancel = Exchange.HoldActions("cancel", Execution.Runs);
        cancel.Release();
        var id = Connector.Place(Bid(59_000));
        await held.Arrived;

        Connector.Cancel(id);
        Assert.Contains("never placed", (await cancel.Answered).Body);
        held.Release();
        await RunToEndAsync(id);

        Assert.Equal("Created Cancelled", Story(id));
        Assert.Empty(Exchange.OpenOrders);
    }

    [Fact]
    public async Task Orders_from_several_threads_and_connectors_in_one_millisecond_get_their_own_nonces()
    {
        await StartAsync();
        await using var other = new Connector(new HyperliquidVenue(Options), new ConnectorOptions { CancelOnStop = false });
        await other.StartAsync(TestContext.Current.CancellationToken);

        Parallel.For(0, 40, index => (index % 2 == 0 ? Connector : other).Place(Bid(59_000 + index)));
        await UntilAsync(() => Exchange.OpenOrders.Count == 40);

        Assert.Equal(Exchange.Actions.Count, Exchange.Actions.Select(body => (long)JsonNode.Parse(body)!["nonce"]!).Distinct().Count());
        Assert.Empty(Events<OrderUnconfirmed>());
    }

    [Theory]
    [InlineData(Side.Buy, "2600.55", "2600.5")]
    [InlineData(Side.Sell, "2600.55", "2600.6")]
    [InlineData(Side.Buy, "25.20", "25.2")]
    [InlineData(Side.Buy, "2600.000", "2600")]
    public async Task A_price_is_sent_with_five_figures_no_trailing_zero_and_no_worse_for_the_caller(Side side, string price, string sent)
    {
        await StartAsync();

        await RestingAsync(new OrderRequest { TradingPair = "ETH-USD", Side = side, Amount = 1.50m, Price = decimal.Parse(price, CultureInfo.InvariantCulture) });

        Assert.Equal((sent, "1.5"), ((string?)SentOrders()[0]["p"], (string?)SentOrders()[0]["s"]));
    }

    [Fact]
    public async Task A_market_order_is_an_immediate_one_at_a_valid_price_within_its_slippage()
    {
        Exchange.AddLiquidity("ETH", Side.Sell, 2600.5m, 1);
        await StartAsync();

        var order = await EndAsync(Connector.Buy("ETH-USD", 1));

        Assert.Equal((OrderState.Filled, 2600.5m), (order.State, order.AveragePrice));
        Assert.Equal(("2626.5", "Ioc"), ((string?)SentOrders()[0]["p"], (string?)SentOrders()[0]["t"]!["limit"]!["tif"]));
    }

    [Theory]
    [InlineData("-")]
    [InlineData("\u2212")]
    public async Task Numbers_are_sent_and_read_alike_in_a_culture_with_a_decimal_comma(string minus)
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        culture.NumberFormat.NegativeSign = minus;
        CultureInfo.CurrentCulture = culture;
        Exchange.AddLiquidity("SOL", Side.Buy, 150.25m, 10);
        Exchange.PlaceElsewhere("SOL", Side.Sell, 150.25m, 1.25m);
        await StartAsync("SOL-USD");
        Assert.Equal((-1.25m, 150.25m), (Connector.GetPosition("SOL-USD").Amount, Connector.GetOrderBook("SOL-USD")!.BestBid));

        var order = await EndAsync(Connector.Sell("SOL-USD", 2.5m, 150.125m));

        Assert.Equal(("150.13", "2.5"), ((string?)SentOrders()[0]["p"], (string?)SentOrders()[0]["s"]));
        Assert.Equal((2.5m, 150.25m), (order.ExecutedAmount, order.AveragePrice));
    }

    [Fact]
    public async Task A_coin_with_a_lower_case_prefix_is_one_pair_for_orders_fills_and_books()
    {
        await StartAsync("KPEPE-usd");
        var id = await RestingAsync(new OrderRequest { TradingPair = "kpepe-usd", Side = Side.Buy, Amount = 5000, Price = 0.004321m });
        await UntilAsync(() => Connector.GetOrderBook("kPEPE-USD")!.BestBid == 0.004321m);

        Exchange.Trade("kPEPE", Side.Sell, 0.004321m, 5000);
        await EndAsync(id);

        Assert.Equal("kPEPE-USD", Assert.Single(Events<OrderFilled>()).TradingPair);
        Assert.Equal("kPEPE-USD", Assert.Single(Connector.Positions).TradingPair);
        Assert.Equal("kPEPE", (string?)Exchange.Subscriptions[^1]["coin"]);
    }

    [Fact]
    public async Task An_order_placed_elsewhere_on_a_newly_listed_coin_is_adopted_and_can_be_cancelled()
    {
        await StartAsync();
        Exchange.UseMeta("""{"universe":[{"name":"BTC","szDecimals":5},{"name":"OLD","szDecimals":1,"isDelisted":true},{"name":"NEW","szDecimals":1}]}""");

        Exchange.PlaceElsewhere("NEW", Side.Buy, 2, 10);
        await UntilAsync(() => Connector.OpenOrders.Count == 1);
        var id = Connector.OpenOrders[0].ClientOrderId;
        Connector.Cancel(id);

        Assert.Equal("NEW-USD", (await EndAsync(id)).TradingPair);
        Assert.Contains("\"a\":2", Assert.Single(Sent("cancel")));
    }
}
