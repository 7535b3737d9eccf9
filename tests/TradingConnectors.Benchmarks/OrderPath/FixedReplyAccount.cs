using System.Globalization;
using System.Text;
using TradingConnectors.Benchmarks.Servers;
using TradingConnectors.Hyperliquid;

namespace TradingConnectors.Benchmarks.OrderPath;

/// <summary>A Hyperliquid connector on the fixed-reply server. The server streams nothing, so the case supplies the frames.</summary>
internal sealed class FixedReplyAccount(HyperliquidVenue venue, Trader trader) : IAsyncDisposable
{
    /// <summary>A key that is good for nothing else.</summary>
    public const string PrivateKey = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef";

    private const int MostAtOnce = 1_000;

    private long _lastFillTime = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public Trader Trader => trader;

    public static async Task<FixedReplyAccount> StartAsync(Bench bench, ServerProcess server, Journal? journal)
    {
        // The server knows no order afterwards, so what would ask about one later is put off.
        var never = TimeSpan.FromHours(1);
        var venue = new HyperliquidVenue(new()
        {
            Url = new(server.Greeting),
            PrivateKey = PrivateKey,
            RequestWeightPerMinute = SandboxVenues.UnreachedLimit,
            SilenceTimeout = never,
        });
        return new(venue, await Trader.StartAsync(bench, venue, new() { Journal = journal, ReconcileInterval = never, CancelOnStop = false }));
    }

    /// <summary>The stream's message that an order was cancelled with nothing executed.</summary>
    public static byte[] CancelFrame(ExchangeOrderId order) => Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $$"""
        {"channel":"orderUpdates","data":[{"order":{"coin":"BTC","side":"B","limitPx":"{{Trader.Price}}","sz":"{{Trader.Amount}}",
        "oid":{{order}},"timestamp":0,"origSz":"{{Trader.Amount}}"},"status":"canceled","statusTimestamp":0}]}
        """));

    /// <summary>The stream's message of a new fill, with all the fields that the exchange sends.</summary>
    public byte[] FillFrame(ExchangeOrderId order, decimal amount)
    {
        _lastFillTime = Math.Max(_lastFillTime, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()) + 1;
        return Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $$$"""
            {"channel":"user","data":{"fills":[{"coin":"BTC","px":"{{{Trader.Price}}}","sz":"{{{amount}}}","side":"B","time":{{{_lastFillTime}}},
            "startPosition":"0.0","dir":"Open Long","closedPnl":"0.0","hash":"0x{{{_lastFillTime:x64}}}","oid":{{{order}}},"crossed":false,
            "fee":"0.000075","tid":{{{_lastFillTime}}},"cloid":"0x{{{_lastFillTime:x32}}}","feeToken":"USDC","twapId":null}]}}
            """));
    }

    /// <summary>Hands a frame to the venue, as its socket does.</summary>
    public void Receive(byte[] frame) => venue.Connected.Protocol.Read(frame);

    /// <summary>Places orders in batches, and waits until all of them rest.</summary>
    public async Task<List<ExchangeOrderId>> OpenAsync(int orders, decimal amount)
    {
        var opened = new List<ExchangeOrderId>(orders);
        foreach (var batch in Enumerable.Repeat(Trader.Bid with { Amount = amount }, orders).Chunk(MostAtOnce))
        {
            foreach (var _ in trader.Connector.Place(batch))
            {
                opened.Add((await trader.NextAsync<OrderCreated>()).Order.ExchangeOrderId!.Value);
            }
        }

        return opened;
    }

    public ValueTask DisposeAsync() => trader.DisposeAsync();
}
