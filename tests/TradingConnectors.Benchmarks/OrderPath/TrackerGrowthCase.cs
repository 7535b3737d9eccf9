using System.Runtime.InteropServices;
using TradingConnectors.Benchmarks.Servers;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>The cost of a fill, from the bytes of its frame to its event, with 100,000 open orders over that with 1,000.</summary>
internal sealed class TrackerGrowthCase : BenchmarkCase
{
    private const int FillsInSample = 100;

    // No run fills an order with these, so the number of open orders stays as it is.
    private const decimal OrderAmount = 100m;
    private const decimal FillAmount = 0.00001m;

    private static readonly Target Growth = Target.AtMost("tracker_growth", 1.5);

    public override IReadOnlyList<Target> Targets => [Growth];

    public override async Task RunAsync(Bench bench)
    {
        await using var server = await ServerProcess.StartAsync(ServerKind.FixedReply);
        await using var small = await FixedReplyAccount.StartAsync(bench, server, journal: null);
        await using var large = await FixedReplyAccount.StartAsync(bench, server, journal: null);

        // A round has to span several garbage collections, or its mean depends on whether one fell inside the timing.
        var samples = bench.Size(500, quick: 1);
        var few = Filling(small, await small.OpenAsync(bench.Size(1_000, quick: 10), OrderAmount), samples);
        var many = Filling(large, await large.OpenAsync(bench.Size(100_000, quick: 100), OrderAmount), samples);
        await bench.InterleaveAsync(rounds: 7, few, many);
        bench.Record(Growth, many.Timing.MeanOver(few.Timing));
    }

    private static Contender Filling(FixedReplyAccount account, List<ExchangeOrderId> orders, int samples)
    {
        var random = new Random(1);
        return new(FormattableString.Invariant($"A fill with {orders.Count:N0} open orders"), round =>
        {
            for (var sample = 0; sample < samples; sample++)
            {
                var frames = Array.ConvertAll(random.GetItems(CollectionsMarshal.AsSpan(orders), FillsInSample), order => account.FillFrame(order, FillAmount));
                var events = 0;
                round.Time(FillsInSample, () => events = frames.Sum(frame =>
                {
                    account.Receive(frame);
                    return account.Trader.Count<OrderFilled>();
                }));
                Check.Equal(FillsInSample, events, "The number of OrderFilled events");
            }
        });
    }
}
