using TradingConnectors.Benchmarks.Servers;
using TradingConnectors.Hyperliquid;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;
using TradingConnectors.Transport;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>The time from <c>Buy</c> to <c>OrderCreated</c> at a subscriber, over a bare POST to the same server.</summary>
internal sealed class RoundTripCase : BenchmarkCase
{
    private static readonly Target Plain = Target.AtMost("round_trip", 1.6);
    private static readonly Target Journalled = Target.AtMost("round_trip_journal", 2.2);

    /// <summary>What no client can beat: the bare POST after one bare signature.</summary>
    private static readonly Target Floor = Target.Unbounded("round_trip_floor");

    public override IReadOnlyList<Target> Targets => [Plain, Journalled, Floor];

    public override async Task RunAsync(Bench bench)
    {
        using var folder = new TemporaryFolder();
        await using var server = await ServerProcess.StartAsync(ServerKind.FixedReply);
        await using var plain = await FixedReplyAccount.StartAsync(bench, server, journal: null);
        await using var journalled = await FixedReplyAccount.StartAsync(bench, server, new SqliteJournal(folder.PathOf("journal.db")));
        var url = new Uri(new(server.Greeting), "/exchange");
        using var http = ExchangeHttp.ClientFor(url);
        using var signature = new BareSignature();

        var samples = bench.Size(1_000, quick: 3);
        var bare = Posting("A bare HttpClient POST", http, url, samples, beforehand: null);
        var ours = new Dictionary<Target, Contender>
        {
            [Floor] = Posting("A bare signature, and then the POST", http, url, samples, signature.Sign),
            [Plain] = Buying("Buy to OrderCreated", plain.Trader, samples),
            [Journalled] = Buying("Buy to OrderCreated, with a journal", journalled.Trader, samples),
        }.Where(each => bench.Wants(each.Key)).ToDictionary();
        await bench.InterleaveAsync(rounds: 15, [bare, .. ours.Values]);
        foreach (var (target, contender) in ours)
        {
            bench.Record(target, contender.Timing.MedianOver(bare.Timing));
        }
    }

    private static Contender Posting(string name, HttpClient http, Uri url, int samples, Action? beforehand)
    {
        var body = SignedOrder();
        return new(name, round => round.TimeEachAsync(samples, async () =>
        {
            beforehand?.Invoke();
            using var content = new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } };
            using var response = await http.PostAsync(url, content);
            var reply = await response.Content.ReadAsByteArrayAsync();
            Check.That(reply.AsSpan().IndexOf("resting"u8) >= 0, "The server did not answer a bare POST with a resting order.");
        }));
    }

    private static Contender Buying(string name, Trader trader, int samples) => new(name, round => round.TimeEachAsync(samples, async () =>
    {
        var id = trader.Buy();
        var created = await trader.NextAsync<OrderCreated>();
        Check.That(created.ClientOrderId == id && created.Order.ExchangeOrderId is not null, "OrderCreated is not of the order, or lacks the exchange's id.");
    }));

    private static byte[] SignedOrder()
    {
        var order = new OrderEntry(Asset: 0, Side.Buy, Trader.Price, Trader.Amount, ReduceOnly: false, OrderType.Limit, Cloid.Unsent());
        var signer = new ActionSigner(Secp256k1Key.Parse(FixedReplyAccount.PrivateKey, "The key"), HyperliquidNetwork.Testnet, vault: null);
        var now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        return signer.Sign(new OrderAction([order], isEntryWithExits: false), nonce: now, expiresAfter: now);
    }
}
