using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace TradingConnectors.Backtesting;

/// <summary>Collects the levels of one book event. It is empty again after each event that it makes.</summary>
internal sealed class BookSides
{
    private const int FastHyperliquidDepth = 5;
    private const int HyperliquidDepth = 20;

    private readonly List<BookLevel> _bids = [];
    private readonly List<BookLevel> _asks = [];

    /// <summary>Which of Hyperliquid's two feeds these levels came from; null if they are too many for either.</summary>
    public int? DepthOnHyperliquid => Math.Max(_bids.Count, _asks.Count) switch
    {
        <= FastHyperliquidDepth => FastHyperliquidDepth,
        <= HyperliquidDepth => HyperliquidDepth,
        _ => null,
    };

    public void Add(bool isBid, BookLevel level)
    {
        (isBid ? _bids : _asks).Add(level);
        DataLimits.CheckLevels(_bids.Count + _asks.Count);
    }

    public BookEvent TakeBook(string pair, DateTimeOffset exchangeTime, DateTimeOffset receiveTime, int? depth) => new()
    {
        TradingPair = pair,
        ExchangeTime = exchangeTime,
        ReceiveTime = receiveTime,
        Bids = TakeSorted(_bids, static (one, other) => other.Price.CompareTo(one.Price)),
        Asks = TakeSorted(_asks, static (one, other) => one.Price.CompareTo(other.Price)),
        Depth = depth,
    };

    public BookDeltaEvent TakeDelta(string pair, DateTimeOffset exchangeTime, DateTimeOffset receiveTime) =>
        new() { TradingPair = pair, ExchangeTime = exchangeTime, ReceiveTime = receiveTime, Bids = Take(_bids), Asks = Take(_asks) };

    private static ImmutableArray<BookLevel> Take(List<BookLevel> levels)
    {
        var taken = ImmutableArray.Create(CollectionsMarshal.AsSpan(levels));
        levels.Clear();
        return taken;
    }

    private static ImmutableArray<BookLevel> TakeSorted(List<BookLevel> levels, Comparison<BookLevel> bestFirst)
    {
        levels.RemoveAll(static level => level.Amount == 0);
        if (FindDisorder(levels, bestFirst) is not null)
        {
            levels.Sort(bestFirst);
            if (FindDisorder(levels, bestFirst) is { } repeated)
            {
                throw new FormatException($"the book that ends here lists the price {Decimals.Text(repeated)} twice on one side");
            }
        }

        return Take(levels);
    }

    private static decimal? FindDisorder(List<BookLevel> levels, Comparison<BookLevel> bestFirst)
    {
        for (var index = 1; index < levels.Count; index++)
        {
            if (bestFirst(levels[index - 1], levels[index]) >= 0)
            {
                return levels[index].Price;
            }
        }

        return null;
    }
}
