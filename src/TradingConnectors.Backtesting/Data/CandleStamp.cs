namespace TradingConnectors.Backtesting;

/// <summary>Which end of a candle the time in its row stands for.</summary>
public enum CandleStamp
{
    /// <summary>The start of its interval.</summary>
    Open,

    /// <summary>The end of its interval, or the last instant before that.</summary>
    Close,
}
