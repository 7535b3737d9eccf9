namespace TradingConnectors.Backtesting;

/// <summary>A market's book as its data tells it, by rules B3 and B4. It holds none of our orders.</summary>
internal sealed class RecordedBook
{
    public BookSide Bids { get; } = new(Side.Buy);

    public BookSide Asks { get; } = new(Side.Sell);

    /// <summary>False before the first snapshot, and from a gap until the next.</summary>
    public bool IsKnown { get; private set; }

    public decimal? MidPrice => (Bids.BestPrice + Asks.BestPrice) / 2;

    /// <summary>Where orders of this side rest.</summary>
    public BookSide SideOf(Side side) => side == Side.Buy ? Bids : Asks;

    /// <summary>What orders of this side trade with.</summary>
    public BookSide OppositeOf(Side side) => side == Side.Buy ? Asks : Bids;

    /// <summary>Applies a book, a delta or a quote as a whole. False if it was ignored, because there is no book for it to change.</summary>
    public bool Apply(MarketEvent change)
    {
        switch (change)
        {
            case BookEvent book:
                Replace(book.Bids.AsSpan(), book.Asks.AsSpan(), book.Depth);
                break;
            case QuoteEvent { IsWholeBook: true } quote when !IsKnown || (quote.Bid.HasValue && quote.Ask.HasValue):
                Replace(quote.Bid is { } bid ? [bid] : [], quote.Ask is { } ask ? [ask] : [], depth: 1);
                break;
            case QuoteEvent quote when IsKnown:
                ApplyQuote(quote);
                break;
            case BookDeltaEvent delta when IsKnown:
                Set(Side.Buy, delta.Bids.AsSpan());
                Set(Side.Sell, delta.Asks.AsSpan());
                break;
            default:
                return false;
        }

        Bids.LimitTaken();
        Asks.LimitTaken();
        return true;
    }

    public void Replace(ReadOnlySpan<BookLevel> bids, ReadOnlySpan<BookLevel> asks, int? depth)
    {
        IsKnown = true;
        Bids.Replace(bids, depth);
        Asks.Replace(asks, depth);

        // The asks are set after the bids, so they win where a snapshot is crossed.
        if (Asks.BestPrice is { } ask)
        {
            Bids.RemoveReachedBy(ask);
        }
    }

    /// <summary>Sets the best levels, and keeps the deeper ones.</summary>
    public void ApplyQuote(QuoteEvent quote)
    {
        ApplyBest(Side.Buy, quote.Bid);
        ApplyBest(Side.Sell, quote.Ask);
    }

    /// <summary>Takes out what a trade shows to be gone from the makers' side.</summary>
    public void RemoveTraded(TradeEvent trade)
    {
        var makers = OppositeOf(trade.Side);
        makers.RemoveBetterThan(trade.Price);
        makers.Set(new BookLevel { Price = trade.Price, Amount = Math.Max(0, makers.SizeAt(trade.Price) - trade.Amount) });
        makers.LimitTaken();
    }

    public void Forget()
    {
        IsKnown = false;
        Bids.Forget();
        Asks.Forget();
    }

    private void ApplyBest(Side side, BookLevel? best)
    {
        if (best is { } level)
        {
            SideOf(side).RemoveBetterThan(level.Price);
            SideOf(side).ExtendEdgeTo(level.Price);
            Set(side, [level]);
        }
    }

    private void Set(Side side, ReadOnlySpan<BookLevel> levels)
    {
        var (own, opposite) = (SideOf(side), OppositeOf(side));
        foreach (var level in levels)
        {
            own.Set(level);
            if (level.Amount > 0)
            {
                opposite.RemoveReachedBy(level.Price);
            }
        }
    }
}
