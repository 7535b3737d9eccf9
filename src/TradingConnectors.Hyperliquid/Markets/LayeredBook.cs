using System.Collections.Immutable;

namespace TradingConnectors.Hyperliquid;

/// <summary>The exchange's three feeds of a book, from the deepest and slowest.</summary>
internal enum BookFeed
{
    /// <summary>20 levels a side every 5 seconds.</summary>
    Deep,

    /// <summary>5 levels every half second.</summary>
    Fast,

    /// <summary>The best bid and ask, on each change.</summary>
    Best,
}

/// <summary>
/// Makes one book of the latest frame of each feed. A shallower frame that is newer gives the top of both sides, and the older
/// levels stay only behind it, so the book is never crossed. Times are Unix milliseconds. Not thread-safe.
/// </summary>
internal sealed class LayeredBook
{
    public const int FastDepth = 5;

    private static readonly int[] Depths = [20, FastDepth, 1];

    private readonly Layer?[] _layers = new Layer?[Depths.Length];
    private long _arrivals;
    private OrderBook? _last;

    /// <summary>Takes a frame, unless its feed has sent a later one. True if its time has advanced, which alone shows that the feed is alive.</summary>
    /// <param name="feed">Where it came from.</param>
    /// <param name="frame">Its levels and its time.</param>
    /// <param name="latest">The latest time that can be true. A frame from the future would otherwise outrank all that follow it.</param>
    public bool Add(BookFeed feed, OrderBook frame, long latest)
    {
        foreach (var layer in _layers)
        {
            layer?.Time = Math.Min(layer.Time, latest);
        }

        var time = Math.Min(frame.Timestamp.ToUnixTimeMilliseconds(), latest);
        var before = _layers[(int)feed]?.Time;
        if (!(time < before))
        {
            _layers[(int)feed] = new Layer(frame, ++_arrivals) { Time = time };
        }

        return !(time <= before);
    }

    /// <summary>The book as of its newest frame. Levels that have not changed keep their arrays, by which the connector knows that.</summary>
    public OrderBook Merge()
    {
        var newest = _layers.Max(layer => layer?.Time)!.Value;
        ImmutableArray<BookLevel> bids = [], asks = [];
        Layer? top = null;
        foreach (var (layer, depth) in _layers.Zip(Depths))
        {
            if (layer is not null && newest - layer.Time <= MarketFeeds.MaxAge.TotalMilliseconds && (top is null || layer.IsNewerThan(top)))
            {
                bids = Overlay(layer.Frame.Bids, depth, bids, Side.Buy);
                asks = Overlay(layer.Frame.Asks, depth, asks, Side.Sell);
                top = layer;
            }
        }

        return _last = new OrderBook
        {
            TradingPair = top!.Frame.TradingPair,
            Bids = _last is not null && _last.Bids.SequenceEqual(bids) ? _last.Bids : bids,
            Asks = _last is not null && _last.Asks.SequenceEqual(asks) ? _last.Asks : asks,
            Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(newest),
        };
    }

    private static ImmutableArray<BookLevel> Overlay(ImmutableArray<BookLevel> top, int depth, ImmutableArray<BookLevel> older, Side side)
    {
        // A side with fewer levels than its feed can show is the whole side.
        if (top.Length < depth || older.IsEmpty)
        {
            return top;
        }

        var edge = top[^1].Price;
        var behind = older.Where(level => side == Side.Buy ? level.Price < edge : level.Price > edge);
        return [.. top, .. behind.Take(Depths[0] - top.Length)];
    }

    private sealed record Layer(OrderBook Frame, long Arrival)
    {
        public long Time { get; set; }

        public bool IsNewerThan(Layer other) => Time == other.Time ? Arrival > other.Arrival : Time > other.Time;
    }
}
