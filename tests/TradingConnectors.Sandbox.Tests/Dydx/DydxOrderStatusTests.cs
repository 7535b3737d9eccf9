using System.Net;
using TradingConnectors.Dydx.Protos.Clob;

namespace TradingConnectors.Sandbox.Tests;

public class DydxOrderStatusTests
{
    [Fact]
    public async Task An_unfilled_short_term_order_is_only_ever_best_effort_and_vanishes_when_it_expires()
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        await rig.PassAsync(4);
        Assert.Equal("BEST_EFFORT_OPENED", (await rig.GetAsync($"orders/{order.Uuid()}")).Text("status"));

        await rig.PassAsync();

        Assert.Equal(["BEST_EFFORT_OPENED", "CANCELED EXPIRED"], await socket.StatusesAsync());
        Assert.Equal(HttpStatusCode.NotFound, (await rig.TryGetAsync($"orders/{order.Uuid()}")).Status);
        Assert.Empty((await rig.Alice.GetAsync("orders")).AsArray());
    }

    [Fact]
    public async Task An_immediate_order_reads_cancelled_before_its_fill_arrives()
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        await rig.Bob.PlaceAsync(rig.Bob.Sell(0.4m, 3000));

        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 3100).Immediate());

        var before = await socket.DrainAsync("orders");
        Assert.Equal(["BEST_EFFORT_OPENED", "BEST_EFFORT_CANCELED"], before.Select(each => each.Text("status")));
        Assert.Equal(("0.4", "ORDER_REMOVAL_REASON_IMMEDIATE_OR_CANCEL_WOULD_REST_ON_BOOK"), (before[1].Text("totalOptimisticFilled"), before[1].Text("removalReason")));
        Assert.Empty((await rig.Alice.FillsAsync()).AsArray());
        await rig.PassAsync();
        var contents = (await socket.DrainAsync())[0]["contents"];
        Assert.Equal(("CANCELED", "0.4"), (contents.Text("orders.0.status"), contents.Text("orders.0.totalFilled")));
        Assert.Equal((order.Uuid(), "3000", "0.6"), (contents.Text("fills.0.orderId"), contents.Text("fills.0.price"), contents.Text("fills.0.fee")));
    }

    [Fact]
    public async Task A_short_term_order_that_is_cancelled_after_a_fill_stays_best_effort_cancelled_for_good()
    {
        await using var rig = await DydxRig.StartAsync();
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        await rig.Bob.PlaceAsync(rig.Bob.Sell(0.4m, 2900));
        await rig.Alice.CancelAsync(order);

        await rig.PassAsync(10);
        using var soon = await rig.ConnectAsync(rig.Alice.Topic);
        await rig.PassAsync(20);
        using var later = await rig.ConnectAsync(rig.Alice.Topic);

        var stored = await rig.GetAsync($"orders/{order.Uuid()}");
        Assert.Equal(("BEST_EFFORT_CANCELED", "0.4"), (stored.Text("status"), stored.Text("totalFilled")));
        Assert.Equal([order.Uuid()], soon.Greeting[1].At("contents.orders").Each("id"));
        Assert.Empty(later.Greeting[1].At("contents.orders")!.AsArray());
    }

    [Fact]
    public async Task A_cancel_that_expires_before_its_order_is_announced_and_yet_the_order_fills()
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));

        await rig.Alice.CancelAsync(order.Changed(copy => copy.GoodTilBlock--));
        await rig.Bob.PlaceAsync(rig.Bob.Sell(1, 2900));
        await rig.PassAsync();

        Assert.Equal(["BEST_EFFORT_OPENED", "BEST_EFFORT_CANCELED USER_CANCELED", "FILLED"], await socket.StatusesAsync());
    }

    [Fact]
    public async Task A_batch_cancel_is_announced_with_bare_ids_for_orders_that_never_were()
    {
        await using var rig = await DydxRig.StartAsync();
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        var ids = new OrderBatch { ClobPairId = 1, ClientIds = { order.OrderId.ClientId, 99 } };

        (await rig.Alice.SendAsync(new MsgBatchCancel { SubaccountId = order.OrderId.SubaccountId, GoodTilBlock = order.GoodTilBlock, ShortTermCancels = { ids } })).AssertAdmitted();

        Assert.Equal([("BEST_EFFORT_CANCELED", "1"), ("BEST_EFFORT_CANCELED", null)], (await socket.DrainAsync("orders")).Select(each => (each.Text("status"), each["size"]?.ToString())));
    }

    [Fact]
    public async Task Only_the_socket_tells_why_an_admitted_short_term_order_went()
    {
        await using var rig = await DydxRig.StartAsync(options => options.Accounts[0] = new() { Balance = 100 });
        var alice = rig.Alice;
        await rig.Bob.PlaceAsync(rig.Bob.Sell(10, 3000));
        using var socket = await rig.ConnectAsync(alice.Topic);

        await alice.PlaceAsync(alice.Buy(10, 3000));
        Assert.Equal(["BEST_EFFORT_OPENED", "BEST_EFFORT_CANCELED UNDERCOLLATERALIZED"], await socket.StatusesAsync());

        Assert.Equal("clob 2003", (await alice.SendAsync(alice.Buy(0.1m, 3000).Changed(order => order.TimeInForce = TimeInForce.PostOnly).Place())).Verdict());
        Assert.Equal(["BEST_EFFORT_OPENED", "BEST_EFFORT_CANCELED POST_ONLY_WOULD_CROSS_MAKER_ORDER"], await socket.StatusesAsync());

        var first = await alice.PlaceAsync(alice.Buy(0.1m, 2900));
        await alice.PlaceAsync(first.Changed(order => order.GoodTilBlock++));
        Assert.Equal(["BEST_EFFORT_OPENED", "BEST_EFFORT_CANCELED REPLACED", "BEST_EFFORT_OPENED"], await socket.StatusesAsync());
    }

    [Fact]
    public async Task A_long_term_order_is_open_from_its_block_and_its_frame_carries_the_height_before()
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900).LongTerm());
        Assert.Empty(await socket.DrainAsync());

        await rig.PassAsync();
        var contents = Assert.Single(await socket.DrainAsync())["contents"];
        Assert.Equal(("OPEN", rig.Height, rig.Height - 1), (contents.Text("orders.0.status"), contents.Number("orders.0.createdAtHeight"), contents.Number("blockHeight")));

        await rig.Bob.PlaceAsync(rig.Bob.Sell(0.4m, 2900));
        await rig.Alice.CancelAsync(order);
        await rig.PassAsync();
        Assert.Equal(["OPEN", "CANCELED USER_CANCELED"], await socket.StatusesAsync());
    }

    [Fact]
    public async Task A_stop_is_untriggered_then_open_and_one_with_nothing_to_reduce_never_gets_past_best_effort()
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        await rig.Alice.PlaceAsync(rig.Alice.Sell(1, 2800).Immediate().Changed(order => order.ReduceOnly = true).StopLoss(2900));
        await rig.PassAsync();

        await rig.SetPriceAsync(2900);
        await rig.PassAsync(5);

        Assert.Equal(["UNTRIGGERED", "OPEN", "BEST_EFFORT_CANCELED REDUCE_ONLY_RESIZE"], await socket.StatusesAsync());
        var stored = await rig.Alice.GetAsync("orders");
        Assert.Equal(("STOP_LIMIT", "2900"), (stored.Text("0.type"), stored.Text("0.triggerPrice")));
    }

    [Fact]
    public async Task A_reused_client_id_overwrites_the_order_and_inherits_its_fills()
    {
        await using var rig = await DydxRig.StartAsync();
        var order = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900).LongTerm());
        await rig.Bob.PlaceAsync(rig.Bob.Sell(1, 2900));
        await rig.PassAsync(2);

        await rig.Alice.PlaceAsync(order);
        await rig.PassAsync();

        var stored = Assert.Single((await rig.Alice.GetAsync("orders")).AsArray());
        Assert.Equal(("OPEN", "0"), (stored.Text("status"), stored.Text("totalFilled")));
        Assert.Equal([order.Uuid()], (await rig.Alice.FillsAsync()).Each("orderId"));
    }

    [Fact]
    public async Task A_TWAP_reads_filled_after_one_leg_open_again_after_a_leg_expires_and_ends_in_silence()
    {
        await using var rig = await DydxRig.StartAsync();
        await rig.Bob.PlaceAsync(rig.Bob.Sell(1, 2990));
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        var twap = await rig.Alice.PlaceAsync(rig.Alice.Buy(5, 3000).Twap());
        async Task<JsonNode> Stored() => await rig.GetAsync($"orders/{twap.Uuid()}");

        await rig.PassAsync(2);
        Assert.Equal(
            [(twap.Uuid(), "LIMIT", "OPEN", "128", "5"), (twap.Uuid(), "TWAP", "FILLED", "256", "1")],
            (await socket.DrainAsync("orders")).Select(order => (order.Text("id"), order.Text("type"), order.Text("status"), order.Text("orderFlags"), order.Text("size"))));
        var stored = await Stored();
        Assert.Equal(("FILLED", "5", "1", "2990", "60"), (stored.Text("status"), stored.Text("size"), stored.Text("totalFilled"), stored.Text("price"), stored.Text("interval")));
        Assert.Equal((twap.Uuid(), "TWAP_SUBORDER"), ((await rig.Alice.FillsAsync()).Text("0.orderId"), (await rig.Alice.FillsAsync()).Text("0.type")));

        for (var minute = 0; minute < 7; minute++)
        {
            await rig.PassAsync(60);
        }

        Assert.Equal(Enumerable.Repeat((twap.Uuid(flags: 256), "CANCELED"), 4), (await socket.DrainAsync("orders")).Select(order => (order.Text("id"), order.Text("status"))));
        Assert.Equal("OPEN", (await Stored()).Text("status"));
        Assert.Equal("clob 3006", (await rig.Alice.SendAsync(twap.Cancel())).Verdict());
    }

    [Fact]
    public async Task The_book_holds_only_a_TWAPs_resting_leg_and_the_list_of_orders_only_the_whole()
    {
        await using var rig = await DydxRig.StartAsync();
        var twap = await rig.Alice.PlaceAsync(rig.Alice.Buy(5, 3000).Twap());
        async Task<JsonNode> Bids() => (await rig.GetAsync("orderbooks/perpetualMarket/ETH-USD"))["bids"]!;

        await rig.PassAsync(2);
        Assert.Equal(["1"], (await Bids()).Each("size"));
        Assert.Equal(["5"], (await rig.Alice.GetAsync("orders", "&status=OPEN")).Each("size"));

        await rig.Alice.CancelAsync(twap);
        await rig.PassAsync(2);
        Assert.Empty((await Bids()).Each("size"));
        Assert.Empty((await rig.Alice.GetAsync("orders", "&status=OPEN")).Each("size"));
    }

    [Fact]
    public async Task A_TWAP_is_cancelled_under_its_own_id_by_its_owner_or_by_a_leg_that_cannot_be_placed()
    {
        await using var rig = await DydxRig.StartAsync(options => options.Accounts[0] = new() { Balance = 400 });
        var cancelled = await rig.Alice.PlaceAsync(rig.Alice.Buy(5, 3000).Twap());
        var failing = await rig.Alice.PlaceAsync(rig.Alice.Buy(5, 3000).Twap());
        await rig.PassAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);

        await rig.Alice.CancelAsync(cancelled);
        await rig.SetPriceAsync(2000);
        await rig.PassAsync(60);

        Assert.Equal(
            [(cancelled.Uuid(), "USER_CANCELED"), (failing.Uuid(flags: 256), "EXPIRED"), (failing.Uuid(), "UNDERCOLLATERALIZED")],
            (await socket.DrainAsync("orders")).Select(order => (order.Text("id"), order.Text("removalReason")["ORDER_REMOVAL_REASON_".Length..])));
        Assert.Equal(["CANCELED", "CANCELED"], (await rig.Alice.GetAsync("orders")).Each("status"));
    }
}
