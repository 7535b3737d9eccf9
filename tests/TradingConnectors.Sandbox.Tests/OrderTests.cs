namespace TradingConnectors.Sandbox.Tests;

public class OrderTests
{
    [Fact]
    public async Task Orders_match_by_price_and_then_time_at_the_makers_price()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(1, 3001));
        await rig.Carol.PlaceAllAsync([Sell(1, 3001), Sell(1, 3000)]);

        var status = await rig.Alice.PlaceAsync(Buy(2, 3005).Named());

        Assert.Equal($$$"""{"filled":{"totalSz":"2.0","avgPx":"3000.5","oid":{{{status.Oid()}}},"cloid":"{{{Cloid}}}"}}""", status.ToText());
        var (taken, made) = (await rig.Alice.FillsAsync(), (await rig.Bob.FillsAsync()).Single());
        Assert.Equal(["3001.0", "3000.0"], taken.Each("px"));
        Assert.Equal(["1.35045", "1.35"], taken.Each("fee"));
        Assert.Equal((taken.Text("0.tid"), "false", "0.45015", "Open Short"), (made.Text("tid"), made.Text("crossed"), made.Text("fee"), made.Text("dir")));
        Assert.Equal(["3001.0"], (await rig.Carol.OpenOrdersAsync()).Each("limitPx"));
    }

    [Fact]
    public async Task A_partly_filled_ioc_order_is_called_filled_and_its_rest_is_gone()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(1, 3000));

        var status = await rig.Alice.PlaceAsync(Buy(3, 3000, "Ioc"));

        Assert.Equal(1, status.Number("filled.totalSz"));
        Assert.Equal("filled", await rig.Alice.StatusAsync(status.Oid()));
        Assert.Empty(await rig.Alice.OpenOrdersAsync());
    }

    [Fact]
    public async Task A_look_up_does_not_show_a_partial_fill_but_the_open_orders_do()
    {
        await using var rig = await Rig.StartAsync();
        var oid = (await rig.Alice.PlaceAsync(Buy(3, 3000))).Oid();

        await rig.Bob.PlaceAsync(Sell(1, 3000));

        Assert.Equal(3, (await rig.Alice.InfoAsync("orderStatus", new { oid })).Number("order.order.sz"));
        Assert.Equal(2, (await rig.Alice.OpenOrdersAsync()).Number("0.sz"));
        Assert.Equal("unknownOid", (await rig.Bob.InfoAsync("orderStatus", new { oid })).Text("status"));
    }

    [Theory]
    [InlineData(1, 2900.05, "Gtc", "tickRejected", "Price must be divisible by tick size.")]
    [InlineData(0.0033, 3000, "Gtc", "minTradeNtlRejected", "Order must have minimum value of $10.")]
    [InlineData(7000, 3000, "Gtc", "perpMarginRejected", "Insufficient margin to place order.")]
    [InlineData(1, 3010, "Alo", "badAloPxRejected", "Post only order would have immediately matched, bbo was 2990@3010.")]
    [InlineData(1, 3000, "Ioc", "iocCancelRejected", "Order could not immediately match against any resting orders.")]
    [InlineData(1, 3000, "FrontendMarket", "marketOrderNoLiquidityRejected", "No liquidity available for market order.")]
    public async Task A_refused_order_leaves_a_record_and_spares_its_batch(decimal size, decimal price, string tif, string status, string text)
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAllAsync([Buy(1, 2990), Sell(1, 3010)]);

        var statuses = await rig.Alice.PlaceAllAsync([Buy(size, price, tif).Named(), Buy(1, 2900)]);

        Assert.Equal($"{text} asset=1", statuses.Text("0.error"));
        Assert.Equal(status, await rig.Alice.StatusAsync(Cloid));
        Assert.Equal("open", await rig.Alice.StatusAsync(statuses[1].Oid()));
    }

    [Theory]
    [InlineData("0", "3000", "Order has zero size.")]
    [InlineData("1.00001", "3000", "Order has invalid size.")]
    [InlineData("9999999999999999999999999999", "3000", "Order has invalid size.")]
    [InlineData("1", "9999999999999999999999999999", "Order has invalid price.")]
    [InlineData("1", "3000.001", "Order has invalid price.")]
    [InlineData("1", "0", "Order has invalid price.")]
    [InlineData("1", "599", "Order price cannot be more than 80% away from the reference price")]
    public async Task A_fault_found_in_advance_refuses_the_whole_batch_with_one_error_and_no_record(string size, string price, string text)
    {
        await using var rig = await Rig.StartAsync();

        var statuses = await rig.Alice.PlaceAllAsync([Buy(1, 2900), Buy(1, 1).With("p", price).With("s", size)]);

        Assert.Equal([text], statuses.Each("error"));
        Assert.Empty((await rig.Alice.InfoAsync("historicalOrders"))!.AsArray());
    }

    [Fact]
    public async Task An_empty_batch_or_an_unknown_asset_refuses_the_action()
    {
        await using var rig = await Rig.StartAsync();

        AssertRefused("Orders are empty.", await rig.Alice.ActAsync(new { type = "order", orders = Array.Empty<int>(), grouping = "na" }));
        AssertRefused("Invalid asset 9.", await rig.Alice.ActAsync(new { type = "order", orders = new[] { Buy(1, 1, asset: 9) }, grouping = "na" }));
    }

    [Fact]
    public async Task A_cancel_needs_the_owner_and_the_asset_and_works_once()
    {
        await using var rig = await Rig.StartAsync();
        var oid = (await rig.Alice.PlaceAsync(Buy(1, 2900))).Oid();
        const string Missing = "Order was never placed, already canceled, or filled. asset=";

        Assert.Equal(Missing + Eth, (await rig.Bob.CancelAsync(oid)).Text("error"));
        Assert.Equal(Missing + Btc, (await rig.Alice.CancelAsync(oid, Btc)).Text("error"));
        Assert.Equal("success", (await rig.Alice.CancelAsync(oid)).ToString());
        Assert.Equal(Missing + Eth, (await rig.Alice.CancelAsync(oid)).Text("error"));
        Assert.Equal(["canceled", "open"], (await rig.Alice.InfoAsync("historicalOrders")).Each("status"));
    }

    [Fact]
    public async Task A_reused_cloid_is_accepted_and_names_the_newest_order()
    {
        await using var rig = await Rig.StartAsync();
        var statuses = await rig.Alice.PlaceAllAsync([Buy(1, 2900).Named(), Buy(1, 2901).Named()]);

        await rig.Alice.ActAsync(new { type = "cancelByCloid", cancels = new[] { new { asset = Eth, cloid = Cloid } } });

        Assert.Equal("open", await rig.Alice.StatusAsync(statuses[0].Oid()));
        Assert.Equal("canceled", await rig.Alice.StatusAsync(Cloid));
    }

    [Fact]
    public async Task A_self_trade_cancels_the_resting_order_and_matching_goes_on()
    {
        await using var rig = await Rig.StartAsync();
        var own = await rig.Alice.PlaceAsync(Sell(1, 3000));
        await rig.Bob.PlaceAsync(Sell(1, 3001));

        Assert.Equal(3001, (await rig.Alice.PlaceAsync(Buy(1, 3001))).Number("filled.avgPx"));
        Assert.Equal("selfTradeCanceled", await rig.Alice.StatusAsync(own.Oid()));
    }

    [Fact]
    public async Task A_reduce_only_order_is_trimmed_to_the_position_and_goes_with_it()
    {
        await using var rig = await Rig.StartAsync();
        Assert.StartsWith("Reduce only order would increase position.", (await rig.Alice.PlaceAsync(Sell(1, 3100).ReduceOnly())).Text("error"));
        await rig.TradeAsync(2, 3000);
        var statuses = await rig.Alice.PlaceAllAsync([Sell(5, 3100).ReduceOnly(), Sell(1, 3200).ReduceOnly()]);
        Assert.Equal(["1.0", "2.0"], (await rig.Alice.OpenOrdersAsync()).Each("sz"));
        await rig.TradeAsync(-0.5m, 3000);

        var taken = await rig.Carol.PlaceAsync(Buy(9, 3100, "Ioc"));

        Assert.Equal(1.5m, taken.Number("filled.totalSz"));
        Assert.Null(await rig.Alice.PositionAsync());
        Assert.Equal("reduceOnlyCanceled", await rig.Alice.StatusAsync(statuses[0].Oid()));
        Assert.Equal("reduceOnlyCanceled", await rig.Alice.StatusAsync(statuses[1].Oid()));
    }

    [Fact]
    public async Task Volume_raises_the_limit_of_a_thousand_open_orders_but_not_for_triggers()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { TradedVolume = 5_000_000 });

        var statuses = await rig.Alice.PlaceAllAsync([.. Enumerable.Range(0, 1000).Select(_ => Buy(0.01m, 2900)), Buy(1, 3100).Trigger("sl", 3100), Buy(1, 2900), Buy(1, 2900).Named()]);

        Assert.StartsWith("Too many open orders.", statuses.Text("1000.error"));
        Assert.Equal(1001, (await rig.Alice.OpenOrdersAsync()).Count);
        Assert.Equal("tooManyOpenOrdersRejected", await rig.Alice.StatusAsync(Cloid));
    }

    [Fact]
    public async Task A_builder_fee_needs_approval_and_is_part_of_the_fee()
    {
        await using var rig = await Rig.StartAsync();
        await rig.Bob.PlaceAsync(Sell(1, 3000));
        var action = new { type = "order", orders = new[] { Buy(1, 3000) }, grouping = "na", builder = new { b = rig.Carol.Address, f = 10 } };
        AssertOk(await rig.Alice.ApproveBuilderAsync(rig.Carol.Address, "0.009%"));
        AssertRefused("Builder fee has not been approved", await rig.Alice.ActAsync(action));

        AssertOk(await rig.Alice.ApproveBuilderAsync(rig.Carol.Address, "0.01%"));
        await rig.Alice.ActAsync(action);

        var fill = (await rig.Alice.FillsAsync()).Single();
        Assert.Equal((1.65m, 0.3m), (fill.Number("fee"), fill.Number("builderFee")));
        Assert.Equal("10", (await rig.Alice.InfoAsync("maxBuilderFee", new { builder = rig.Carol.Address })).ToText());
    }

    [Fact]
    public async Task A_scheduled_cancel_needs_volume_and_notice_and_fires_ten_times_a_day()
    {
        await using var rig = await Rig.StartAsync(options => options.Accounts[0] = new() { TradedVolume = 1_000_000 });
        Task<JsonNode> Schedule(Trader trader, int milliseconds) => trader.ActAsync(new { type = "scheduleCancel", time = rig.Now + milliseconds });
        AssertRefused("Cannot set scheduled cancel time until enough volume traded. Required: $1000000. Traded: $0.", await Schedule(rig.Bob, 5000));
        AssertRefused("Scheduled cancel time too early", await Schedule(rig.Alice, 4999));
        await rig.Alice.PlaceAsync(Buy(1, 2900).Named());
        AssertOk(await Schedule(rig.Alice, 5000));
        AssertOk(await rig.Alice.ActAsync(new { type = "scheduleCancel" }));
        rig.Pass(6);
        Assert.Equal("open", await rig.Alice.StatusAsync(Cloid));

        for (var firing = 0; firing < 10; firing++)
        {
            AssertOk(await Schedule(rig.Alice, 5000));
            rig.Pass(5);
        }

        Assert.Equal("scheduledCancel", await rig.Alice.StatusAsync(Cloid));
        AssertRefused("Scheduled cancel has been triggered too many times", await Schedule(rig.Alice, 5000));
    }

    [Fact]
    public async Task Fills_come_two_thousand_to_an_answer_with_both_bounds_included()
    {
        await using var rig = await Rig.StartAsync();
        var start = rig.Now;
        for (var round = 0; round < 3; round++)
        {
            await rig.Bob.PlaceAllAsync(Enumerable.Range(0, 700).Select(_ => Sell(0.01m, 3000)));
            await rig.Alice.PlaceAsync(Buy(7, 3000));
            rig.Pass(0.001);
        }

        var (newest, page) = (await rig.Alice.FillsAsync(), (await rig.Alice.InfoAsync("userFillsByTime", new { startTime = start }))!.AsArray());

        Assert.Equal((2000, 20.99m), (newest.Count, newest.Number("0.startPosition")));
        Assert.Equal((2000, 0m), (page.Count, page.Number("0.startPosition")));
        Assert.Equal(2000, page.Each("tid").Distinct().Count());
        Assert.Equal(700, (await rig.Alice.InfoAsync("userFillsByTime", new { startTime = start + 1, endTime = start + 1 }))!.AsArray().Count);
        Assert.Equal(["7.0", "7.0"], (await rig.Alice.InfoAsync("userFillsByTime", new { startTime = start + 1, aggregateByTime = true })).Each("sz"));
        Assert.Equal(2000, (await rig.Bob.InfoAsync("historicalOrders"))!.AsArray().Count);
    }
}
