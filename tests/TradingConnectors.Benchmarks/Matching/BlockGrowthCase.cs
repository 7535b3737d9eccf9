namespace TradingConnectors.Benchmarks.Matching;

/// <summary>The cost of a quiet block with 100,000 waiting orders, over that with 1,000.</summary>
internal sealed class BlockGrowthCase : BenchmarkCase
{
    private const int BlocksInSample = 100;

    private static readonly Target Growth = Target.AtMost("block_growth", 1.5);

    public override IReadOnlyList<Target> Targets => [Growth];

    public override async Task RunAsync(Bench bench)
    {
        var samples = bench.Size(200, quick: 2);
        var few = WithOrders(1_000, samples);
        var many = WithOrders(bench.Size(100_000, quick: 3_000), samples);
        await bench.InterleaveAsync(rounds: 15, few, many);
        bench.Record(Growth, many.Timing.MeanOver(few.Timing));
    }

    private static Contender WithOrders(int orders, int samples)
    {
        var chain = new WaitingChain(orders);
        return new(FormattableString.Invariant($"A quiet block with {orders:N0} orders"), round =>
        {
            for (var sample = 0; sample < samples; sample++)
            {
                round.Time(BlocksInSample, () => chain.CommitQuietBlocks(BlocksInSample));
            }

            chain.CheckNothingHappened();
        });
    }
}
