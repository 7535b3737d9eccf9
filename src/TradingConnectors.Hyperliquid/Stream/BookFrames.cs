using System.Text.Json;

namespace TradingConnectors.Hyperliquid;

/// <summary>Sorts the frames of the three book feeds into one book for each market. What cannot be read throws. It is thread-safe.</summary>
internal sealed class BookFrames(MarketNames names, TopicWatch topics, StreamDelay delay)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, LayeredBook> _books = [];
    private volatile bool _areFastFramesMarked;

    /// <summary>Takes a frame of <c>l2Book</c>, and returns the book that it leads to.</summary>
    public OrderBook Levels(JsonElement data)
    {
        var frame = MarketTranslator.Book(data, names);
        var isMarked = Subscriptions.IsFast(data);
        if (isMarked)
        {
            _areFastFramesMarked = true;
        }

        // The mark is not documented. Until it has been seen, a frame that the fast feed could have sent must not wipe out the depth.
        var mayBeFast = !_areFastFramesMarked && Math.Max(frame.Bids.Length, frame.Asks.Length) <= LayeredBook.FastDepth;
        return Add(isMarked || mayBeFast ? BookFeed.Fast : BookFeed.Deep, frame, Subscriptions.KeyOf("l2Book", data));
    }

    /// <summary>The same for <c>bbo</c>.</summary>
    public OrderBook BestPrices(JsonElement data) => Add(BookFeed.Best, MarketTranslator.BestPrices(data, names), Subscriptions.KeyOf("bbo", data));

    /// <summary>The next connection may reach another node, whose times need not follow on.</summary>
    public void Forget()
    {
        lock (_gate)
        {
            _books.Clear();
        }
    }

    private OrderBook Add(BookFeed feed, OrderBook frame, string key)
    {
        if (frame.BestBid >= frame.BestAsk)
        {
            throw new JsonException("The book is crossed.");
        }

        lock (_gate)
        {
            if (!_books.TryGetValue(frame.TradingPair, out var book))
            {
                _books[frame.TradingPair] = book = new LayeredBook();
            }

            if (book.Add(feed, frame, delay.LatestPossible))
            {
                topics.Heard(key);
            }

            delay.Note(frame.Timestamp.ToUnixTimeMilliseconds());
            return book.Merge();
        }
    }
}
