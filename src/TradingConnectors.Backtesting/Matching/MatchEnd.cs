namespace TradingConnectors.Backtesting;

/// <summary>Why the <see cref="Matcher"/> ended an order.</summary>
internal enum MatchEnd
{
    Filled,
    Cancelled,
    ImmediateOrCancel,
    PostOnly,
    SelfTrade,
    ReduceOnly,
    NoBook,
    NoFunds,
}
