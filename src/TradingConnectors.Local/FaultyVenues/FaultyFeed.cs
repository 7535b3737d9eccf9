using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>A stream that repeats, reorders and drops messages, breaks and falls silent. Its state is under the node's gate.</summary>
internal sealed class FaultyFeed(VenueFeed feed, LocalNode node, FaultPlan faults, FaultyNetwork network) : VenueFeed
{
    private readonly OrderedDictionary<string, OrderBook> _books = [];
    private readonly OrderedDictionary<string, MarketPrices> _prices = [];
    private readonly OrderedDictionary<(string Pair, TimeSpan Interval), Candle> _candles = [];
    private bool _isDown;
    private bool _isClosed;
    private bool _missedMarketsChanged;

    public override ILoggerFactory LoggerFactory => feed.LoggerFactory;

    private VenueFeed? Listener => _isDown || _isClosed ? null : feed;

    public override void Report(OrderReport report) => Carry(() => Listener?.Report(report));

    public override void Report(FillReport report) => Carry(() => Listener?.Report(report));

    public override void Report(FundingReport report) => Carry(() => Listener?.Report(report));

    public override void Report(AccountReport account) => Carry(() => Listener?.Report(account));

    public override void Report(OrderBook book)
    {
        _books[book.TradingPair] = book;
        Listener?.Report(book);
    }

    public override void Report(MarketPrices prices)
    {
        _prices[prices.TradingPair] = prices;
        Listener?.Report(prices);
    }

    public override void Report(MarketTrade trade) => Listener?.Report(trade);

    // A venue must report candles in order while its stream is up. They can break the stream, so that an idle account suffers outages too.
    public override void Report(Candle candle)
    {
        _candles[(candle.TradingPair, candle.Interval)] = candle;
        Carry(() => Listener?.Report(candle), Fault.CutStream, Fault.SilentStream);
    }

    public override void MarketDataLost(string tradingPair, MarketDataKind kind) => Listener?.MarketDataLost(tradingPair, kind);

    public override void StreamLost(string cause) => feed.StreamLost(cause);

    public override void StreamRestored() => feed.StreamRestored();

    public override void MessageMissed() => Listener?.MessageMissed();

    public override void MarketsChanged()
    {
        _missedMarketsChanged = _isDown;
        Listener?.MarketsChanged();
    }

    // A step that waited for a request which waits for a test's clock would wait for ever.
    public override async Task WhenSentAsync(CancellationToken cancellationToken) =>
        await (await Task.WhenAny(feed.WhenSentAsync(cancellationToken), network.WhenHolding).ConfigureAwait(false)).ConfigureAwait(false);

    /// <summary>Nothing that is still on its way arrives after this.</summary>
    public void Close()
    {
        lock (node.Gate)
        {
            _isClosed = true;
        }
    }

    private void Carry(Action deliver) => Carry(deliver, Fault.CutStream, Fault.SilentStream, Fault.DroppedMessage, Fault.ReorderedMessage, Fault.RepeatedMessage);

    private void Carry(Action deliver, params ReadOnlySpan<Fault> possible)
    {
        if (_isDown)
        {
            return;
        }

        switch (faults.FirstToFire(possible))
        {
            case Fault.CutStream:
                _isDown = true;
                feed.StreamLost("The stream was cut (an injected fault).");
                AtEndOf(Fault.CutStream, Reconnect);
                break;
            case Fault.SilentStream:
                _isDown = true;
                AtEndOf(Fault.SilentStream, NoticeSilence);
                break;
            case Fault.ReorderedMessage:
                AtEndOf(Fault.ReorderedMessage, deliver);
                break;
            case Fault.RepeatedMessage:
                deliver();
                AtEndOf(Fault.RepeatedMessage, deliver);
                break;
            case null:
                deliver();
                break;
        }
    }

    private void NoticeSilence()
    {
        feed.StreamLost("The stream fell silent (an injected fault).");
        Reconnect();
    }

    private void Reconnect()
    {
        _isDown = false;
        feed.StreamRestored();
        if (_missedMarketsChanged)
        {
            MarketsChanged();
        }

        foreach (var book in _books.Values)
        {
            feed.Report(book);
        }

        foreach (var prices in _prices.Values)
        {
            feed.Report(prices);
        }

        foreach (var candle in _candles.Values)
        {
            feed.Report(candle);
        }
    }

    private void AtEndOf(Fault fault, Action action) => node.Options.TimeProvider.After(faults.DurationOf(fault), () =>
    {
        lock (node.Gate)
        {
            if (!_isClosed && !node.IsStopped)
            {
                action();
            }
        }
    });
}
