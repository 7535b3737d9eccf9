namespace TradingConnectors.Engine;

/// <summary>Why an order ended unfilled, numbered as on the chain's indexer.</summary>
internal enum RemovalReason
{
    /// <summary>A TWAP's leg failed for some reason other than collateral.</summary>
    Unspecified = 0,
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
    FinalSettlement = 14,

    /// <summary>A restart lost a short-term or pending order. The chain has no number for this.</summary>
    Restart = -1,
}
