using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Tests;

public sealed class ChainFaultTests
{
    [Fact]
    public async Task Another_program_takes_a_sequence_first_and_the_next_block_commits_it()
    {
        await using var rig = await DydxRig.StartAsync();
        var order = rig.Alice.Buy(1, 2900).LongTerm();
        rig.Server.Faults.ArmOnce(Fault.SequenceTaken);
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2800));

        var refused = await rig.Alice.SendAsync(order.Place());

        Assert.Equal(("sdk 32", "account sequence mismatch, expected 1, got 0: incorrect account sequence"), (refused.Verdict(), refused.RawLog));
        Assert.Equal(0UL, (await rig.Alice.AccountAsync()).Sequence);
        await rig.PassAsync();
        Assert.Equal(["BEST_EFFORT_OPENED"], (await rig.Alice.GetAsync("orders")).Each("status"));
        rig.Alice.Sequence = (await rig.Alice.AccountAsync()).Sequence;
        await rig.Alice.PlaceAsync(order);
        Assert.Equal(2UL, rig.Alice.Sequence);
    }

    [Fact]
    public async Task A_timestamp_nonce_can_be_taken_too()
    {
        await using var rig = await DydxRig.StartAsync();
        rig.Alice.Sequence = (ulong)rig.Inner.Now;
        rig.Server.Faults.ArmOnce(Fault.SequenceTaken);

        Assert.StartsWith($"timestamp nonce {rig.Inner.Now} rejected", (await rig.Alice.SendAsync(rig.Alice.Buy(1, 2900).LongTerm().Place())).RawLog);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancelled_order_fills_in_whole_or_in_part_after_BEST_EFFORT_CANCELED(bool isBatch)
    {
        await using var rig = await DydxRig.StartAsync();
        using var socket = await rig.ConnectAsync(rig.Alice.Topic);
        rig.Server.Faults.Arm(Fault.FillAfterCancel, 1);
        var sizes = new List<decimal>();
        for (var round = 0; round < 8; round++)
        {
            await rig.Bob.PlaceAsync(rig.Bob.Sell(3, 3005));
            var order = await rig.Alice.PlaceAsync(rig.Alice.Sell(2, 3010));
            await socket.DrainAsync();

            (await rig.Alice.SendAsync(isBatch ? BatchCancel(order) : order.Cancel())).AssertAdmitted();

            var cancelled = Assert.Single(await socket.DrainAsync("orders"));
            Assert.Equal(("BEST_EFFORT_CANCELED", 0), (cancelled.Text("status"), cancelled.Number("totalOptimisticFilled")));
            await rig.PassAsync();
            var fill = Assert.Single(await socket.DrainAsync("fills"));
            Assert.Equal((order.Uuid(), 3010), (fill.Text("orderId"), fill.Number("price")));
            sizes.Add(fill.Number("size"));
        }

        Assert.Equal([1, 2], sizes.Distinct().Order());
        Assert.Equal(-sizes.Sum(), (await rig.Alice.SubaccountAsync()).Number("openPerpetualPositions.ETH-USD.size"));
        Assert.Empty((await rig.GetAsync("orderbooks/perpetualMarket/ETH-USD"))["asks"]!.AsArray());
    }

    [Fact]
    public async Task An_order_far_from_the_price_is_cancelled_without_a_fill()
    {
        await using var rig = await DydxRig.StartAsync();
        rig.Server.Faults.Arm(Fault.FillAfterCancel, 1);

        await rig.Alice.CancelAsync(await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900)));
        await rig.PassAsync();

        Assert.Empty((await rig.Alice.FillsAsync()).AsArray());
        Assert.Equal(0, rig.Server.Faults.TimesFired(Fault.FillAfterCancel));
    }

    [Fact]
    public async Task A_halted_chain_admits_transactions_but_commits_and_expires_nothing_until_it_resumes()
    {
        await using var rig = await DydxRig.StartAsync();
        var start = rig.Height;
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2800).Changed(order => order.GoodTilBlock = start + 1));
        rig.Server.Faults.ArmOnce(Fault.HaltedChain);

        await rig.PassAsync();
        await rig.Alice.PlaceAsync(rig.Alice.Buy(1, 2900).LongTerm());
        await rig.PassAsync();

        Assert.Equal(start, rig.Height);
        Assert.Equal(["BEST_EFFORT_OPENED"], (await rig.Alice.GetAsync("orders")).Each("status"));
        await rig.PassAsync(41);
        Assert.InRange(rig.Height, start + 2, start + 41);
        Assert.Equal(["OPEN"], (await rig.Alice.GetAsync("orders")).Each("status"));
    }

    private static MsgBatchCancel BatchCancel(Order order) => new()
    {
        SubaccountId = order.OrderId.SubaccountId,
        GoodTilBlock = order.GoodTilBlock,
        ShortTermCancels = { new OrderBatch { ClobPairId = order.OrderId.ClobPairId, ClientIds = { order.OrderId.ClientId } } },
    };
}
