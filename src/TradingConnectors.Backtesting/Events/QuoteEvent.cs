namespace TradingConnectors.Backtesting;

/// <summary>The best bid and ask.</summary>
public sealed class QuoteEvent : MarketEvent
{
    /// <summary>The best bid; null says nothing of that side.</summary>
    public BookLevel? Bid { get; init; }

    /// <summary>The best ask; null says nothing of that side.</summary>
    public BookLevel? Ask { get; init; }

    /// <summary>Whether the data has no deeper book, so that this counts as a book with a depth of 1.</summary>
    public bool IsWholeBook { get; init; }
}
