using TradingConnectors.Benchmarks.Servers;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>The live heap of a connector after 1,000,000 finished orders, over that after 100,000.</summary>
internal sealed class MemoryGrowthCase : BenchmarkCase
{
    private static readonly Target Growth = Target.AtMost("memory_growth", 1.1);
    private static readonly Target Size = Target.Unbounded("memory_megabytes");

    public override IReadOnlyList<Target> Targets => [Growth, Size];

    public override async Task RunAsync(Bench bench)
    {
        await using var server = await ServerProcess.StartAsync(ServerKind.FixedReply);

        // What earlier cases left behind would flatter the ratio.
        var before = LiveBytes();
        await using var account = await FixedReplyAccount.StartAsync(bench, server, journal: null);

        // A wave stays under the exchange's limit on open orders. A quick run keeps its size, to show that.
        var (waves, orders) = (bench.Size(200, quick: 1), 500);
        await TradeAsync(account, waves, orders);
        var early = LiveBytes() - before;
        await TradeAsync(account, 9 * waves, orders);
        var late = LiveBytes() - before;

        Check.Equal(0, account.Trader.Connector.OpenOrders.Count, "The number of orders that have not finished");
        bench.Record(Growth, late / early);
        bench.Record(Size, late / 1e6);
    }

    private static double LiveBytes() => GC.GetTotalMemory(forceFullCollection: true);

    // Of every four orders three are filled and one is cancelled.
    private static async Task TradeAsync(FixedReplyAccount account, int waves, int orders)
    {
        for (var wave = 0; wave < waves; wave++)
        {
            var opened = await account.OpenAsync(orders, Trader.Amount);
            var (cancelled, filled) = (opened[..(orders / 4)], opened[(orders / 4)..]);
            filled.ForEach(order => account.Receive(account.FillFrame(order, Trader.Amount)));
            Check.Equal(filled.Count, account.Trader.Count<OrderCompleted>(), "The number of OrderCompleted events");
            cancelled.ForEach(order => account.Receive(FixedReplyAccount.CancelFrame(order)));
            Check.Equal(cancelled.Count, account.Trader.Count<OrderCancelled>(), "The number of OrderCancelled events");
        }
    }
}
