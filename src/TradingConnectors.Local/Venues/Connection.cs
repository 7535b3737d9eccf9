using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>A connected venue's feed, with what it was last told, so that it can tell a change from a confirmation.</summary>
internal sealed class Connection(LocalNode node, LocalAccount account, VenueFeed feed)
{
    public const int BookDepth = 20;

    private readonly List<(LocalMarket Market, OrderBook Book)> _watched = [];
    private (Risk Risk, long Fills) _pushed = (node.GetRisk(account), account.FillCount);

    public LocalAccount Account { get; } = account;

    public VenueFeed Feed { get; } = feed;

    public MarketFeed Markets { get; } = new(node, feed);

    public void Watch(LocalMarket market)
    {
        var book = node.MarketView.GetOrderBook(market, BookDepth);
        _watched.RemoveAll(each => each.Market == market);
        _watched.Add((market, book));
        Feed.Report(book);
    }

    public void PushAccount()
    {
        var current = (node.GetRisk(Account), Account.FillCount);
        if (current != _pushed)
        {
            _pushed = current;
            Feed.Report(node.ReportOn(Account));
        }
    }

    public void PushBooks()
    {
        for (var index = 0; index < _watched.Count; index++)
        {
            var (market, pushed) = _watched[index];
            var book = node.MarketView.GetOrderBook(market, BookDepth);
            if (book.Bids.SequenceEqual(pushed.Bids) && book.Asks.SequenceEqual(pushed.Asks))
            {
                // The same arrays with a later time keep the book fresh, and wake nobody who waits for a change.
                book = new() { TradingPair = book.TradingPair, Bids = pushed.Bids, Asks = pushed.Asks, Timestamp = book.Timestamp };
            }

            _watched[index] = (market, book);
            Feed.Report(book);
        }
    }
}
