using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>The chain's errors and removal reasons in the connector's terms.</summary>
internal static class Endings
{
    private static readonly (EndReason Reason, ChainError[] Errors)[] Reasons =
    [
        (EndReason.CancelRequested, [ChainError.OrderIsCanceled, ChainError.StatefulOrderPreviouslyCancelled]),
        (EndReason.Expired, [ChainError.HeightExceedsGoodTilBlock, ChainError.TimeExceedsGoodTilBlockTime]),
        (EndReason.ReduceOnly, [ChainError.ReduceOnlyWouldIncreasePositionSize]),
        (EndReason.PostOnlyWouldCross, [ChainError.PostOnlyWouldCrossMakerOrder]),
        (EndReason.InsufficientFunds, [ChainError.StatefulOrderCollateralizationCheckFailed, ChainError.FailedToUpdateSubaccounts]),
        (EndReason.OpenOrderLimit, [ChainError.OrderWouldExceedMaxOpenOrdersEquityTierLimit]),
        (EndReason.RateLimited, [ChainError.BlockRateLimitExceeded]),
        (EndReason.MarketClosed, [ChainError.OrderConflictsWithClobPairStatus]),
        (EndReason.UnknownPair, [ChainError.InvalidClob]),
        (EndReason.Unauthorized, [ChainError.InvalidSubaccountIdOwner, ChainError.InvalidSubaccountIdNumber]),
        (EndReason.Unsupported, [ChainError.DeprecatedField, ChainError.ReduceOnlyDisabled, ChainError.LongTermOrdersCannotRequireImmediateExecution]),
        (EndReason.InvalidOrder,
        [
            ChainError.InvalidOrderSide, ChainError.InvalidOrderQuantums, ChainError.InvalidOrderSubticks, ChainError.InvalidPlaceOrder,
            ChainError.InvalidOrderGoodTilBlock, ChainError.GoodTilBlockExceedsShortBlockWindow, ChainError.InvalidTimeInForce,
            ChainError.InvalidStatefulOrderGoodTilBlockTime, ChainError.GoodTilBlockTimeExceedsStatefulOrderTimeWindow, ChainError.InvalidOrderFlag,
            ChainError.InvalidConditionType, ChainError.InvalidConditionalOrderTriggerSubticks, ChainError.InvalidBuilderCode, ChainError.InvalidOrderRouterAddress,
        ]),
    ];

    public static Refusal TwapRanOut { get; } = new(EndReason.Expired, "The TWAP ran out of time.");

    public static Refusal Of(ChainError error) => error == ChainError.OrderWouldExceedMaxOpenOrdersEquityTierLimit
        ? new(ReasonOf(error), $"The exchange refused the order for too many open orders: {error}.")
        : new(ReasonOf(error), $"The exchange refused the order: {error}.");

    public static Refusal Of(TwapLegFailed failure) => failure.Error is { } error
        ? new(ReasonOf(error), $"The exchange ended the TWAP, because it refused a leg: {error}.")
        : new(EndReason.Exchange, $"The exchange ended the TWAP, because it could not make a leg: {failure.Fault?.Message}");

    public static Refusal Of(RemovalReason reason) => reason switch
    {
        RemovalReason.Expired => new(EndReason.Expired, "The order's lifetime passed."),
        RemovalReason.UserCanceled => new(EndReason.CancelRequested, "The order was cancelled."),
        RemovalReason.Undercollateralized => new(EndReason.InsufficientFunds, "The account lacked the collateral for the order's next fill."),
        RemovalReason.SelfTradeError => new(EndReason.SelfTrade, "A newer order of the same account would have traded with it."),
        RemovalReason.PostOnlyWouldCrossMakerOrder => new(EndReason.PostOnlyWouldCross, "The post-only order would have traded when it reached the book."),
        RemovalReason.ImmediateOrCancelWouldRestOnBook => new(EndReason.ImmediateOrCancel, "The book held too little within the order's price."),
        RemovalReason.ReduceOnlyResize => new(EndReason.ReduceOnly, "No position was left for the order to reduce."),
        RemovalReason.FinalSettlement => new(EndReason.MarketClosed, "The market entered final settlement."),
        RemovalReason.Restart => new(EndReason.Exchange, "The order was lost in a restart of the exchange, because no block had stored it."),
        _ => new(EndReason.Exchange, $"The exchange removed the order ({reason})."),
    };

    // The errors that are not listed are about an id that is in use, or about messages other than a placement.
    private static EndReason ReasonOf(ChainError error) =>
        Reasons.Where(each => each.Errors.Contains(error)).Select(each => each.Reason).FirstOrDefault(EndReason.Exchange);
}
