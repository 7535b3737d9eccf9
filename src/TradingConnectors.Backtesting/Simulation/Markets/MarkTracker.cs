namespace TradingConnectors.Backtesting;

/// <summary>A market's mark price. Where the data has none, the last trade stands in for it, and failing that the mid price.</summary>
internal sealed class MarkTracker
{
    /// <summary>How long a source may be silent before the next one stands in.</summary>
    public static readonly TimeSpan MaxSilence = TimeSpan.FromMinutes(5);

    private DateTimeOffset _markAt;
    private DateTimeOffset _tradeAt;

    public decimal? Price { get; private set; }

    /// <summary>The latest mark event, unless something has stood in for it since.</summary>
    public MarkEvent? Recorded { get; private set; }

    public void TakeMark(MarkEvent mark, DateTimeOffset now)
    {
        Price = mark.MarkPrice;
        Recorded = mark;
        _markAt = now;
    }

    /// <summary>Takes the price of a trade or a candle. False if there are real marks.</summary>
    public bool TryTakeTrade(decimal price, DateTimeOffset now)
    {
        _tradeAt = now;
        return now - _markAt > MaxSilence && StandIn(price);
    }

    public bool TryTakeMid(RecordedBook book, DateTimeOffset now) =>
        now - _markAt > MaxSilence && now - _tradeAt > MaxSilence && (book.MidPrice ?? book.Bids.BestPrice ?? book.Asks.BestPrice) is { } mid && StandIn(mid);

    /// <summary>After a gap the last trade is out of date, so the mid price may stand in at once.</summary>
    public void ForgetTrades() => _tradeAt = default;

    private bool StandIn(decimal price)
    {
        Price = price;
        Recorded = null;
        return true;
    }
}
