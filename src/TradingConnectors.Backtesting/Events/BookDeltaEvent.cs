using System.Collections.Immutable;

namespace TradingConnectors.Backtesting;

/// <summary>Changes to the book. Each level has its new amount, and zero removes it.</summary>
public sealed class BookDeltaEvent : MarketEvent
{
    /// <summary>The bids that changed, in any order.</summary>
    public required ImmutableArray<BookLevel> Bids { get; init; }

    /// <summary>The asks that changed, in any order.</summary>
    public required ImmutableArray<BookLevel> Asks { get; init; }
}
