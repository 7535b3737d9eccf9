namespace TradingConnectors.Engine;

/// <summary>Why an order ended unfilled, numbered as on the chain's indexer.</summary>
internal enum RemovalReason
{
    Expired = 1,
    UserCanceled = 2,
    Undercollateralized = 3,

    /// <summary>Placing the order again after a block failed for no other reason listed here.</summary>
    InternalError = 4,
    SelfTradeError = 5,
    PostOnlyWouldCrossMakerOrder = 6,
    ImmediateOrCancelWouldRestOnBook = 7,
    ReduceOnlyResize = 9,
    Replaced = 11,
}
