using TradingConnectors.Benchmarks.Servers;
using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Venues;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>What each venue does from an order to the signed bytes of its request, over one bare signature.</summary>
internal sealed class SigningCase : BenchmarkCase
{
    private static readonly Target HyperliquidTime = Target.AtMost("hyperliquid_sign", 1.3);
    private static readonly Target HyperliquidBytes = Target.AtMost("hyperliquid_sign_bytes", 2_048);
    private static readonly Target DydxTime = Target.AtMost("dydx_sign", 1.3);
    private static readonly Target DydxBytes = Target.AtMost("dydx_sign_bytes", 2_048);

    private static readonly InFlightOrder Bid = new(new OrderRequest { TradingPair = Trader.Pair, Side = Side.Buy, Amount = Trader.Amount, Price = Trader.Price });

    public override IReadOnlyList<Target> Targets => [HyperliquidTime, HyperliquidBytes, DydxTime, DydxBytes];

    public override async Task RunAsync(Bench bench)
    {
        await using var judge = await SignatureJudge.StartAsync();
        var venues = new SandboxVenues(judge.Sandbox.InfoJson);
        var (hyperliquid, dydx) = (venues.Hyperliquid(), venues.Dydx());
        await using var first = await Trader.StartAsync(bench, hyperliquid, new());
        await using var second = await Trader.StartAsync(bench, dydx, new());
        using var signature = new BareSignature();

        var samples = bench.Size(500, quick: 3);
        var (bare, onHyperliquid, onDydx) = (signature.Contender(samples), OnHyperliquid(hyperliquid, samples), OnDydx(dydx, judge, samples));
        await bench.InterleaveAsync(rounds: 45, bare, onHyperliquid, onDydx);
        bench.Record(HyperliquidTime, onHyperliquid.Timing.MedianOver(bare.Timing));
        bench.Record(HyperliquidBytes, onHyperliquid.Timing.AllocatedBytes!.Value);
        bench.Record(DydxTime, onDydx.Timing.MedianOver(bare.Timing));
        bench.Record(DydxBytes, onDydx.Timing.AllocatedBytes!.Value);
    }

    private static Contender OnHyperliquid(Venue venue, int samples) => new("Signing an order for Hyperliquid", async round =>
    {
        InFlightOrder[] orders = [Bid];
        Submission? signed = null;
        for (var sample = 0; sample < samples; sample++)
        {
            round.Time(1, () => signed = WithoutWaiting(venue.PrepareAsync(orders, CancellationToken.None)));
        }

        var result = await signed!.SendAsync(earlierCopyInDoubt: false, CancellationToken.None);
        Check.That(result.Reports is [{ Status: ReportedStatus.Open }], $"The sandbox did not take a signed order: {result.Refusal?.Message ?? result.Cause}");
    });

    // This venue signs as it sends, so the steps up to the bytes are called one by one.
    private static Contender OnDydx(DydxVenue venue, SignatureJudge judge, int samples) => new("Signing a short-term order for dYdX", async round =>
    {
        var order = Bid with { Terms = Bid.Terms with { Term = OrderTerm.ShortTerm, Lifetime = TimeSpan.FromSeconds(5) } };
        var connection = venue.Connected;
        SignedTransaction signed = default;
        for (var sample = 0; sample < samples; sample++)
        {
            round.Time(1, () =>
            {
                var height = connection.Session.Clock.Height;
                var draft = connection.Session.Drafter.Draft(order, height);
                draft.Order.GoodTilBlock = height + draft.Blocks;
                signed = connection.Broadcaster.Sign(new MsgPlaceOrder { Order = draft.Order }, sequence: 0, timeoutHeight: 0);
            });
        }

        await judge.CheckDydxAsync(signed.Bytes.ToByteArray());
    });

    private static Submission WithoutWaiting(ValueTask<Submission> preparing) =>
        preparing.IsCompleted ? preparing.Result : throw new CaseFailedException("Signing had to wait for something.");
}
