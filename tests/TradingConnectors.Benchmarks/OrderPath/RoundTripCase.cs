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

    public override IReadOnlyList<Target> Targets => [Plain, Journalled];

    public override async Task RunAsync(Bench bench)
    {
        using var folder = new TemporaryFolder();
        await using var server = await ServerProcess.StartAsync(ServerKind.FixedReply);
        await using var plain = await FixedReplyAccount.StartAsync(bench, server, journal: null);
        await using var journalled = await FixedReplyAccount.StartAsync(bench, server, new SqliteJournal(folder.PathOf("journal.db")));
        var url = new Uri(new(server.Greeting), "/exchange");
        using var http = new HttpClient(ExchangeHttpHandler.For(url)) { Timeout = Timeout.InfiniteTimeSpan };

        var samples = bench.Size(1_000, quick: 3);
        var bare = Posting(http, url, samples);
        var ours = Targets.Where(bench.Wants).ToDictionary(
            target => target,
            target => target == Plain ? Buying("Buy to OrderCreated", plain.Trader, samples) : Buying("Buy to OrderCreated, with a journal", journalled.Trader, samples));
        await bench.InterleaveAsync(rounds: 25, [bare, .. ours.Values]);
        foreach (var (target, contender) in ours)
        {
            bench.Record(target, contender.Timing.Median / bare.Timing.Median);
        }
    }

    private static Contender Posting(HttpClient http, Uri url, int samples)
    {
        var body = SignedOrder();
        return new("A bare HttpClient POST", round => round.TimeEachAsync(samples, async () =>
        {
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
