using System.Collections.Immutable;

namespace TradingConnectors.Backtesting;

/// <summary>The whole book, or its best levels. It replaces the one before.</summary>
public sealed class BookEvent : MarketEvent
{
    /// <summary>The bids, highest first.</summary>
    public required ImmutableArray<BookLevel> Bids { get; init; }

    /// <summary>The asks, lowest first.</summary>
    public required ImmutableArray<BookLevel> Asks { get; init; }

    /// <summary>The most levels that the feed gives a side; null if it gives them all. Beyond a full side nothing is known.</summary>
    public int? Depth { get; init; }
}
