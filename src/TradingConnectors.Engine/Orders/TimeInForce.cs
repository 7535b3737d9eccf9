namespace TradingConnectors.Engine;

/// <summary>How an order meets the book, numbered as on the chain.</summary>
internal enum TimeInForce
{
    None = 0,
    ImmediateOrCancel = 1,
    PostOnly = 2,

    /// <summary>Named by the protocol, and always refused.</summary>
    FillOrKill = 3,
}
