namespace TradingConnectors.Backtesting;

/// <summary>The order of things that happen at the same instant. From funding to requests this is rule B2.</summary>
internal enum Phase
{
    /// <summary>What a candle fills happened before its close.</summary>
    CandleClose,
    Funding,
    Trade,
    Book,
    Mark,
    CandleOpen,
    Request,

    /// <summary>Lifetimes, and the legs of TWAPs.</summary>
    Deadline,

    /// <summary>News of the account reaches the connector.</summary>
    Report,

    /// <summary>Market data reaches the connector.</summary>
    Show,

    /// <summary>A candle is shown last, so that whoever acts on it has the prices and fills of that instant.</summary>
    ShowCandle,
}
