using System.Text;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>What the venue makes of one frame.</summary>
internal sealed class RecordingFeed : VenueFeed
{
    public const string User = "0x00000000000000000000000000000000000000aa";

    public override ILoggerFactory LoggerFactory => NullLoggerFactory.Instance;

    public List<object> Reports { get; } = [];

    public int Missed { get; private set; }

    public SubscriptionAnswer? Answer { get; private set; }

    public static RecordingFeed Of(string frame, string user = User) => Of(_ => { }, user, frame);

    /// <summary>The same for frames about some candles that are watched.</summary>
    public static RecordingFeed Of(CandleSource watched, params string[] frames) => Of(session => session.Candles.Watch(watched), User, frames);

    public T Only<T>() => Assert.IsType<T>(Assert.Single(Reports));

    public override void Report(OrderReport report) => Reports.Add(report);

    public override void Report(FillReport report) => Reports.Add(report);

    public override void Report(FundingReport report) => Reports.Add(report);

    public override void Report(OrderBook book) => Reports.Add(book);

    public override void Report(MarketPrices prices) => Reports.Add(prices);

    public override void Report(MarketTrade trade) => Reports.Add(trade);

    public override void MarketDataLost(string tradingPair, MarketDataKind kind) => Reports.Add((tradingPair, kind));

    public override void Report(Candle candle) => Reports.Add(candle);

    public override void Report(AccountReport account) => Reports.Add(account);

    public override void MessageMissed() => Missed++;

    public override void StreamLost(string cause) => throw new NotSupportedException();

    public override void StreamRestored() => throw new NotSupportedException();

    private static RecordingFeed Of(Action<Session> prepare, string user, params string[] frames)
    {
        var feed = new RecordingFeed();

        // The session is never connected, so it asks nobody anything.
        var options = new HyperliquidOptions { PrivateKey = new string('1', 64), AccountAddress = user, Url = new Uri("http://127.0.0.1:1") };
        var session = new Session(new VenueSettings(options), feed);
        session.Markets.Names.AddSpot("@107", "HYPE/USDC");
        prepare(session);
        foreach (var frame in frames)
        {
            feed.Answer = session.Protocol.Read(Encoding.UTF8.GetBytes(frame));
        }

        return feed;
    }
}
