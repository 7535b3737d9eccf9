using TradingConnectors.Benchmarks.Servers;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>How long <c>Buy</c> keeps its caller, over one bare signature. The connector signs and sends meanwhile.</summary>
internal sealed class BuyCallCase : BenchmarkCase
{
    private const int Burst = 100;

    private static readonly Target InBurst = Target.AtMost("buy_call", 0.1);
    private static readonly Target Alone = Target.Unbounded("buy_call_alone");

    public override IReadOnlyList<Target> Targets => [InBurst, Alone];

    public override async Task RunAsync(Bench bench)
    {
        await using var server = await ServerProcess.StartAsync(ServerKind.FixedReply);
        await using var account = await FixedReplyAccount.StartAsync(bench, server, journal: null);
        using var signature = new BareSignature();

        var bare = signature.Contender(bench.Size(1_000, quick: 2));
        var inBurst = Buying($"Buy, in a burst of {Burst}", account.Trader, Burst, bench.Size(20, quick: 1));
        var alone = Buying("Buy, on an idle connector", account.Trader, calls: 1, bench.Size(500, quick: 2));
        await bench.InterleaveAsync(rounds: 15, bare, inBurst, alone);
        bench.Record(InBurst, inBurst.Timing.MedianOver(bare.Timing));
        bench.Record(Alone, alone.Timing.MedianOver(bare.Timing));
    }

    private static Contender Buying(string name, Trader trader, int calls, int samples) => new(name, async round =>
    {
        var ids = new ClientOrderId[calls];
        for (var sample = 0; sample < samples; sample++)
        {
            round.Time(calls, () =>
            {
                for (var call = 0; call < ids.Length; call++)
                {
                    ids[call] = trader.Buy();
                }
            });
            Check.That(Array.TrueForAll(ids, id => trader.Connector.GetOrder(id) is not null), "Buy returned before its order was tracked.");
            foreach (var _ in ids)
            {
                await trader.NextAsync<OrderCreated>();
            }
        }
    });
}
