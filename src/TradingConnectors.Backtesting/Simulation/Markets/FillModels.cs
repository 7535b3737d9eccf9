namespace TradingConnectors.Backtesting;

/// <summary>What a market's fills are worked out from.</summary>
[Flags]
internal enum FillModels
{
    None = 0,

    /// <summary>The fill rules, on a book.</summary>
    Book = 1,

    /// <summary>The fill rules, on the best bid and ask alone.</summary>
    Quotes = 2,

    /// <summary>The cautious rules, on candles.</summary>
    Candles = 4,

    /// <summary>The cautious rules, with each trade as a candle of one price.</summary>
    Trades = 8,
}
