using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>The chain's errors and removal reasons in the connector's terms.</summary>
internal static class Endings
{
    private static readonly Dictionary<ChainError, EndReason> Reasons = new()
    {
        [ChainError.OrderIsCanceled] = EndReason.CancelRequested,
        [ChainError.HeightExceedsGoodTilBlock] = EndReason.Expired,
        [ChainError.TimeExceedsGoodTilBlockTime] = EndReason.Expired,
        [ChainError.ReduceOnlyWouldIncreasePositionSize] = EndReason.ReduceOnly,
        [ChainError.PostOnlyWouldCrossMakerOrder] = EndReason.PostOnlyWouldCross,
        [ChainError.StatefulOrderCollateralizationCheckFailed] = EndReason.InsufficientFunds,
    };

    public static Refusal Of(ChainError error) =>
        new(Reasons.GetValueOrDefault(error, EndReason.Exchange), $"The exchange refused the order: {error}.");

    public static Refusal Of(RemovalReason reason) => reason switch
    {
        RemovalReason.Expired => new(EndReason.Expired, "The order's lifetime passed."),
        RemovalReason.UserCanceled => new(EndReason.CancelRequested, "The order was cancelled."),
        RemovalReason.Undercollateralized => new(EndReason.InsufficientFunds, "The account lacked the collateral for the order's next fill."),
        RemovalReason.SelfTradeError => new(EndReason.SelfTrade, "A newer order of the same account would have traded with it."),
        RemovalReason.PostOnlyWouldCrossMakerOrder => new(EndReason.PostOnlyWouldCross, "The post-only order would have traded when it reached the book."),
        RemovalReason.ImmediateOrCancelWouldRestOnBook => new(EndReason.ImmediateOrCancel, "The book held too little within the order's price."),
        RemovalReason.ReduceOnlyResize => new(EndReason.ReduceOnly, "No position was left for the order to reduce."),
        _ => new(EndReason.Exchange, $"The exchange removed the order ({reason})."),
    };
}
