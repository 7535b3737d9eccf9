using System.Text;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx.Tests;

/// <summary>What the venue makes of frames, with no connection.</summary>
internal sealed class Frames : VenueFeed, IDisposable
{
    private readonly StreamProtocol _protocol;
    private readonly List<object> _heard = [];

    public Frames(DydxOptions? options = null)
    {
        Session = new Session(new VenueSettings(options ?? TestOptions.Unreachable()), this);
        (_protocol, Markets) = Session.NewStreamReaders(ticker => _heard.Add($"renew {ticker}"));
    }

    public override ILoggerFactory LoggerFactory => NullLoggerFactory.Instance;

    public Session Session { get; }

    public MarketFrames Markets { get; }

    public SubscriptionAnswer? Answer { get; private set; }

    /// <summary>The reports that a frame leads to, with every other call as words.</summary>
    public List<object> Read(string frame)
    {
        _heard.Clear();
        Answer = _protocol.Read(Encoding.UTF8.GetBytes(frame));
        return [.. _heard];
    }

    public T ReadOne<T>(string frame) => Assert.IsType<T>(Assert.Single(Read(frame)));

    public void Dispose() => Session.Dispose();

    public override void Report(OrderReport report) => _heard.Add(report);

    public override void Report(FillReport report) => _heard.Add(report);

    public override void Report(FundingReport report) => _heard.Add(report);

    public override void Report(AccountReport account) => _heard.Add(account);

    public override void Report(OrderBook book) => _heard.Add(book);

    public override void Report(MarketPrices prices) => _heard.Add(prices);

    public override void Report(MarketTrade trade) => _heard.Add(trade);

    public override void Report(Candle candle) => _heard.Add(candle);

    public override void MarketDataLost(string tradingPair, MarketDataKind kind) => _heard.Add($"lost {kind} {tradingPair}");

    public override void MessageMissed() => _heard.Add("missed");

    public override void MarketsChanged() => _heard.Add("markets changed");

    public override void StreamLost(string cause) => _heard.Add("down");

    public override void StreamRestored() => _heard.Add("up");
}
