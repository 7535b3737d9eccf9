using System.Net;
using Grpc.Core;
using TradingConnectors.Local;
using Clob = TradingConnectors.Dydx.Protos.Clob;

namespace TradingConnectors.Sandbox.Tests;

public sealed class LagTests
{
    [Fact]
    public async Task Hyperliquids_queries_and_clock_stay_at_one_moment_while_its_stream_and_books_go_on()
    {
        await using var rig = await Rig.StartAsync();
        var resting = (await rig.Alice.PlaceAsync(Buy(1, 2900))).Oid();
        using var socket = await rig.ConnectAsync(new { type = "userFills", user = rig.Alice.Address });
        var start = rig.Now;
        rig.Server.Faults.ArmOnce(Fault.LaggingQueries);

        await rig.Bob.PlaceAsync(Sell(1, 2900));
        await rig.Alice.PlaceAsync(Buy(1, 2800).Named());
        rig.Pass(0.9);

        Assert.Single(await socket.DrainAsync("userFills"));
        Assert.Equal(2800, (await rig.InfoAsync(new { type = "l2Book", coin = "ETH" })).Number("levels.0.0.px"));
        Assert.Equal(start, (await rig.InfoAsync(new { type = "exchangeStatus" })).Number("time"));
        Assert.Equal("open", await rig.Alice.StatusAsync(resting));
        Assert.Equal("unknownOid", (await rig.Alice.InfoAsync("orderStatus", new { oid = Cloid })).Text("status"));
        Assert.Equal(resting, Assert.Single(await rig.Alice.OpenOrdersAsync()).Number("oid"));
        Assert.Empty(await rig.Alice.FillsAsync());
        rig.Pass(19.1);
        Assert.Equal(("filled", "open"), (await rig.Alice.StatusAsync(resting), await rig.Alice.StatusAsync(Cloid)));
        Assert.Single(await rig.Alice.FillsAsync());
    }

    [Fact]
    public async Task On_Hyperliquid_positions_lag_in_some_spells_and_run_ahead_in_others()
    {
        await using var rig = await Rig.StartAsync();
        var missing = new HashSet<decimal>();
        for (var held = 1; held <= 12; held++)
        {
            rig.Server.Faults.ArmOnce(Fault.LaggingQueries);
            await rig.TradeAsync(1, 3000);
            missing.Add(held - ((await rig.Alice.PositionAsync())?.Number("szi") ?? 0));
            rig.Pass(20);
        }

        Assert.Equal([0, 1], missing.Order());
    }

    [Fact]
    public async Task The_indexers_queries_and_height_stay_at_one_moment_while_its_stream_goes_on()
    {
        await using var rig = await DydxRig.StartAsync(options => options.BlockInterval = TimeSpan.FromMilliseconds(250));
        var resting = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900));
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        var start = rig.Height;
        rig.Server.Faults.ArmOnce(Fault.LaggingQueries);

        await rig.Bob.PlaceAsync(rig.Bob.Sell(1, 2900));
        var unseen = await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2800).LongTerm());
        await rig.PassAsync(0.75);

        Assert.Single(await socket.DrainAsync("fills"));
        Assert.Equal((start, start + 3), ((uint)(await rig.GetAsync("height")).Number("height"), rig.Height));
        Assert.Equal("BEST_EFFORT_OPENED", (await rig.GetAsync($"orders/{resting.Uuid()}")).Text("status"));
        Assert.Equal(HttpStatusCode.NotFound, (await rig.TryGetAsync($"orders/{unseen.Uuid()}")).Status);
        Assert.Empty((await rig.Alice.FillsAsync()).AsArray());
        Assert.Empty((await rig.Alice.SubaccountAsync())["openPerpetualPositions"]!.AsObject());
        using var newcomer = await rig.ConnectAsync(rig.Alice.Topic);
        Assert.Equal(start, newcomer.Greeting[^1].Number("contents.blockHeight"));
        await rig.PassAsync(19.25);
        Assert.Equal(["OPEN", "FILLED"], (await rig.Alice.GetAsync("orders")).Each("status"));
        Assert.Single((await rig.Alice.FillsAsync()).AsArray());
    }

    [Fact]
    public async Task A_lagging_node_stays_at_one_block_on_both_its_endpoints_while_the_chain_goes_on()
    {
        await using var rig = await DydxRig.StartAsync(options => options.BlockInterval = TimeSpan.FromMilliseconds(250));
        var start = rig.Height;
        var order = rig.Alice.Buy(1, 2900).LongTerm();
        async Task FindOrderAsync() => await new Clob.Query.QueryClient(rig.Channel).StatefulOrderAsync(new() { OrderId = order.OrderId }, cancellationToken: Cancellation);
        rig.Server.Faults.ArmOnce(Fault.LaggingNode);

        var sent = await rig.Alice.SendAsync(order.Place());
        await rig.PassAsync(0.75);

        Assert.Equal("OPEN", (await rig.GetAsync($"orders/{order.Uuid()}")).Text("status"));
        Assert.Equal((start, 0UL), (rig.Height, (await rig.Alice.AccountAsync()).Sequence));
        Assert.Equal(start, (await rig.CallAsync("status", new { })).Number("result.sync_info.latest_block_height"));
        Assert.Equal(StatusCode.NotFound, (await Assert.ThrowsAsync<RpcException>(() => rig.Alice.FindAsync(sent))).StatusCode);
        Assert.Equal(StatusCode.NotFound, (await Assert.ThrowsAsync<RpcException>(FindOrderAsync)).StatusCode);
        Assert.Equal("clob 11", (await rig.Bob.SendAsync(rig.Bob.Buy(1, 2800).Changed(late => late.GoodTilBlock = start + 42).Place())).Verdict());
        await rig.Bob.PlaceAsync(rig.Bob.Buy(1, 2800).Changed(late => late.GoodTilBlock = start + 41));
        await rig.PassAsync(9.25);
        Assert.Equal((start + 40, 1UL), (rig.Height, (await rig.Alice.AccountAsync()).Sequence));
        Assert.Equal(start + 1, (await rig.Alice.FindAsync(sent)).Height);
        await FindOrderAsync();
    }
}
