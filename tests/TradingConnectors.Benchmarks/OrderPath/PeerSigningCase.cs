namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>What other clients take from an order to the signed bytes of its request, over one bare signature.</summary>
internal sealed class PeerSigningCase : BenchmarkCase
{
    private static readonly Target Ccxt = Target.Unbounded("ccxt_sign");
    private static readonly Target Nktkas = Target.Unbounded("nktkas_sign");
    private static readonly Target DydxClient = Target.Unbounded("dydx_js_sign");

    public override IReadOnlyList<Target> Targets => [Ccxt, Nktkas, DydxClient];

    public override async Task RunAsync(Bench bench)
    {
        await using var judge = await SignatureJudge.StartAsync();
        await using var ccxt = await NodeScript.StartAsync(judge.Sandbox.Url, "sign-ccxt.ts", "ccxt");
        await using var nktkas = await NodeScript.StartAsync(judge.Sandbox.Url, "sign-nktkas.ts", "@nktkas/hyperliquid", "viem");
        await using var dydx = await NodeScript.StartAsync(judge.Sandbox.Url, "sign-dydx.ts", "@dydxprotocol/v4-client-js");
        using var signature = new BareSignature();

        var samples = bench.Size(150, quick: 2);
        var bare = signature.Contender(samples);
        Dictionary<Target, Contender> peers = new()
        {
            [Ccxt] = Peer("ccxt", ccxt, samples, judge.CheckHyperliquidAsync),
            [Nktkas] = Peer("@nktkas/hyperliquid", nktkas, samples, judge.CheckHyperliquidAsync),
            [DydxClient] = Peer("@dydxprotocol/v4-client-js", dydx, samples, judge.CheckDydxAsync),
        };

        // Loading a script must not use up its warm-up.
        await Task.WhenAll(peers.Values.Select(peer => peer.PlayAsync()));
        await bench.InterleaveAsync(rounds: 7, [bare, .. peers.Values]);
        foreach (var (target, peer) in peers)
        {
            bench.Record(target, peer.Timing.MedianOver(bare.Timing));
        }
    }

    private static Contender Peer(string name, NodeScript script, int samples, Func<byte[], Task> check) => new($"Signing an order in {name}", async round =>
    {
        var signed = await script.AskAsync<Signed>(new { samples, Trader.Amount, Trader.Price });
        Array.ForEach(signed.Nanoseconds, time => round.Add(1, time));
        await check(signed.Last);
    });

    private sealed record Signed(double[] Nanoseconds, byte[] Last);
}
