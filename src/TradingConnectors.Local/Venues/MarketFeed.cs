using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>The prices, public trades and candles that one connection watches.</summary>
internal sealed class MarketFeed(LocalNode node, VenueFeed feed)
{
    private readonly List<LocalMarket> _prices = [];
    private readonly HashSet<string> _trades = [];
    private readonly OrderedDictionary<(LocalMarket Market, TimeSpan Interval), Candle?> _pushedCandles = [];

    public void WatchPrices(LocalMarket market)
    {
        if (!_prices.Contains(market))
        {
            _prices.Add(market);
        }

        PushPrices(market);
    }

    public void WatchTrades(LocalMarket market) => _trades.Add(market.Pair);

    public void WatchCandles(LocalMarket market, TimeSpan interval)
    {
        _pushedCandles[(market, interval)] = null;
        PushCandles();
    }

    public void PushPrices() => _prices.ForEach(PushPrices);

    public void PushTrade(MarketTrade trade)
    {
        if (_trades.Contains(trade.TradingPair))
        {
            feed.Report(trade);
        }
    }

    /// <summary>Reports each current candle that has changed. The first block of an interval begins one even without a trade, which closes the one before.</summary>
    public void PushCandles()
    {
        for (var index = 0; index < _pushedCandles.Count; index++)
        {
            var ((market, interval), pushed) = _pushedCandles.GetAt(index);
            if (node.Tape.HistoryOf(market).FindCurrent(interval) is { } current && current != pushed)
            {
                _pushedCandles.SetAt(index, current);
                feed.Report(current);
            }
        }
    }

    private void PushPrices(LocalMarket market) => feed.Report(node.MarketView.GetPrices(market));
}
