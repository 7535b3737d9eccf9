using System.Globalization;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Testing;
using static TradingConnectors.Dydx.Tests.Trader;

namespace TradingConnectors.Dydx.Tests;

public sealed class OrderKindTests : SandboxTest
{
    private static readonly TwapSchedule FiveLegs = new() { Duration = TimeSpan.FromMinutes(5), Interval = TimeSpan.FromMinutes(1) };

    [Fact]
    public async Task Lifetime_and_term_choose_the_kind_and_the_expiry()
    {
        var trader = await StartAsync(options => options.BlockInterval = null);
        await Sandbox.AdvanceAsync();
        await trader.UntilAsync(() => trader.Venue.Session.Clock.BlockInterval == SteppedSandbox.BlockInterval, advance: false);
        var (height, now) = (Sandbox.Height, Sandbox.Time.GetUtcNow().ToUnixTimeSeconds());

        var ids = trader.Connector.Place(
        [
            Bid(2901) with { Lifetime = TimeSpan.FromSeconds(5) },
            Bid(2902) with { Lifetime = TimeSpan.FromSeconds(70), Type = OrderType.PostOnly },
            Bid(2903) with { Lifetime = TimeSpan.FromSeconds(71) },
            Bid(2904) with { Lifetime = TimeSpan.FromSeconds(5), Term = OrderTerm.LongTerm },
            Bid(2905),
        ]);

        await trader.ExpectAsync(ids[3], "Created, Cancelled 0 Expired");
        Assert.Equal(
            [(0u, 3L), (0u, 35L), (64u, 71L), (64u, 5L), (64u, 90 * 86_400L)],
            Proxy.Orders.OrderBy(order => order.Subticks).Select(order => (order.OrderId.OrderFlags, order.HasGoodTilBlock ? order.GoodTilBlock - height : order.GoodTilBlockTime - now)));
        await AssertAccountedForAsync(trader);
    }

    [Fact]
    public async Task F14_an_amount_and_a_price_reach_the_chain_exactly_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." } };
        var trader = await StartAsync();

        await trader.ExpectAsync(trader.Connector.Buy("BTC-USD", 0.0003m, 57_001m), "Created");

        Assert.Equal((3_000_000ul, 5_700_100_000ul), (Proxy.Orders[0].Quantums, Proxy.Orders[0].Subticks));
        Assert.Equal("0.0003", (string?)Sandbox.Orders()[0]!["size"]);
    }

    [Fact]
    public async Task A_market_order_that_fills_completes_with_its_block_however_far_the_indexer_may_lag()
    {
        await Sandbox.OfferAsync(Side.Sell, 1, 3000);
        var trader = await StartAsync(options => options.IndexerLag = TimeSpan.FromHours(1));
        var id = trader.Connector.Buy(Pair, 1);

        await Sandbox.AdvanceAsync();

        await trader.ExpectAsync(id, "Created, Filled 1, Completed 1", advance: false);
    }

    [Fact]
    public async Task What_the_chain_cannot_do_fails_unsent_with_the_rule()
    {
        var trader = await StartAsync();
        (OrderRequest Request, EndReason Reason, string Rule)[] cases =
        [
            (Bid() with { ReduceOnly = true }, EndReason.Unsupported, "orders that never rest"),
            (Bid() with { Term = OrderTerm.ShortTerm, Lifetime = TimeSpan.FromSeconds(71) }, EndReason.InvalidOrder, "at most 70 seconds"),
            (Bid(amount: 100_000_000_000), EndReason.InvalidOrder, "64-bit"),
            (Bid() with { Trigger = OrderTrigger.StopLoss(99_000_000_000_000) }, EndReason.InvalidOrder, "64-bit"),
            (Bid() with { Twap = new() { Duration = TimeSpan.FromMinutes(4) } }, EndReason.InvalidOrder, "5 minutes to 24 hours"),
            (Bid() with { Twap = FiveLegs with { Interval = TimeSpan.FromSeconds(20) } }, EndReason.InvalidOrder, "from 30 to 3,600"),
            (Bid() with { Twap = FiveLegs with { Interval = TimeSpan.FromSeconds(70) } }, EndReason.InvalidOrder, "multiple of its interval"),
            (Bid(amount: 0.004m) with { Twap = FiveLegs }, EndReason.BelowMinimum, "5 legs"),
        ];

        Assert.All(cases, each =>
        {
            var order = trader.Order(trader.Place(each.Request));
            Assert.Equal(each.Reason, order.EndReason);
            Assert.Contains(each.Rule, order.EndMessage);
        });
    }

    [Fact]
    public async Task Short_term_orders_are_cancelled_in_one_batch_and_end_only_with_their_good_til_block()
    {
        var trader = await StartAsync();
        var ids = trader.Connector.Place([ShortBid(), ShortBid() with { Lifetime = TimeSpan.FromSeconds(40) }, ShortBid(50_000) with { TradingPair = "BTC-USD" }]);
        await trader.UntilAsync(() => ids.All(id => trader.Story(id) == "Created"), advance: false);

        await trader.Connector.CancelAllAsync();
        var batch = Assert.Single(Proxy.Messages<MsgBatchCancel>());
        Assert.Equal((2, Proxy.Orders.Max(order => order.GoodTilBlock), 0), (batch.ShortTermCancels.Count, batch.GoodTilBlock, Sandbox.OpenOrders));
        await trader.UntilAsync(() => Sandbox.Height == batch.GoodTilBlock - 1);

        Assert.Equal(OrderState.PendingCancel, trader.Order(ids[1]).State);
        await trader.UntilAsync(() => ids.All(id => trader.Story(id) == "Created, Cancelled 0 CancelRequested"));
    }

    [Theory]
    [InlineData(TriggerKind.StopLoss, 2900, 0.4, "Created, Filled 0.4, Cancelled 0.4 ImmediateOrCancel")]
    [InlineData(TriggerKind.TakeProfit, 3100, 2, "Created, Filled 1, Completed 1")]
    public async Task An_exit_waits_for_its_trigger_and_then_trades(TriggerKind kind, int level, double offered, string story)
    {
        var trader = await StartAsync();
        await Sandbox.OfferAsync(Side.Sell, 1, 3000);
        await trader.ExpectAsync(trader.Connector.Buy(Pair, 1), "Created, Filled 1, Completed 1");
        await Sandbox.OfferAsync(Side.Buy, (decimal)offered, level);
        var id = trader.Place(new OrderRequest { TradingPair = Pair, Side = Side.Sell, Type = OrderType.Market, Amount = 1, ReduceOnly = true, Trigger = new() { Kind = kind, Price = level } });
        await trader.ExpectAsync(id, "Created");
        Assert.True(trader.Order(id).IsUntriggered);

        Sandbox.Server.SetPrice(Pair, level);

        await trader.ExpectAsync(id, story);
        Assert.Single(trader.Events.OfType<OrderTriggered>());
        await AssertAccountedForAsync(trader);
    }

    [Fact]
    public async Task A_stop_and_a_TWAP_from_before_the_start_are_adopted_with_their_terms_and_can_be_cancelled()
    {
        await Sandbox.OfferAsync(Side.Sell, 9, 3000);
        var first = await StartAsync(configureConnector: options => options.CancelOnStop = false);
        first.Place(Bid(3200) with { Trigger = OrderTrigger.StopLoss(3100) });
        await first.ExpectAsync(first.Place(Bid(3000, 5) with { Twap = FiveLegs }), "Created, Filled 1");
        await first.Connector.StopAsync(Token);

        var second = await StartAsync();
        var adopted = second.Connector.OpenOrders.OrderBy(order => order.Amount).ToList();
        await second.Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, Token);

        Assert.Equal([(OrderTrigger.StopLoss(3100), null, true, 0m), (null, FiveLegs, false, 1m)], adopted.Select(order => (order.Trigger, order.Twap, order.IsUntriggered, order.ExecutedAmount)));
        await second.ExpectAsync(adopted[0].ClientOrderId, "Created, Cancelled 0 CancelRequested");
        await second.ExpectAsync(adopted[1].ClientOrderId, "Created, Cancelled 1 CancelRequested");
    }

    [Theory]
    [Slow]
    [InlineData(9, "Created, Filled 1, Filled 1, Filled 1, Filled 1, Filled 1, Completed 5")]
    [InlineData(2, "Created, Filled 1, Filled 1, Cancelled 2 Expired")]
    public async Task A_TWAP_is_one_order_that_ends_when_it_is_filled_or_the_chain_has_dropped_it(int offered, string story)
    {
        await Sandbox.OfferAsync(Side.Sell, offered, 3001);
        var trader = await StartAsync();

        var id = trader.Place(new OrderRequest { TradingPair = Pair, Side = Side.Buy, Type = OrderType.Market, Amount = 5, Twap = FiveLegs });

        await trader.ExpectAsync(id, story);
        Assert.Equal((0ul, 10_000u), (Proxy.Orders[0].Subticks, Proxy.Orders[0].TwapParameters.PriceTolerance));
        Assert.All(trader.Events.OfType<OrderEvent>(), each => Assert.Equal(id, each.ClientOrderId));
        await AssertAccountedForAsync(trader);
    }

    [Fact]
    public async Task A_long_term_post_only_order_that_would_cross_is_cancelled_after_its_block()
    {
        await Sandbox.OfferAsync(Side.Sell, 1, 3000);
        var trader = await StartAsync();

        await trader.ExpectAsync(trader.Place(Bid(3000) with { Type = OrderType.PostOnly }), "Created, Cancelled 0 PostOnlyWouldCross");
    }
}
