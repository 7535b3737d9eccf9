namespace TradingConnectors.Engine;

/// <summary>A refusal, with the chain's name and code for it. Each exists once, so errors compare by reference.</summary>
internal sealed class ChainError
{
    public static readonly ChainError InvalidOrderSide =
        new("ErrInvalidOrderSide", Clob, 3, "the side is neither buy nor sell");

    public static readonly ChainError InvalidOrderQuantums =
        new("ErrInvalidOrderQuantums", Clob, 4, "the size is zero");

    public static readonly ChainError InvalidOrderGoodTilBlock =
        new("ErrInvalidOrderGoodTilBlock", Clob, 5, "a short-term message needs a good-til block");

    public static readonly ChainError InvalidOrderSubticks =
        new("ErrInvalidOrderSubticks", Clob, 6, "the price is zero");

    public static readonly ChainError OrderIsCanceled =
        new("ErrOrderIsCanceled", Clob, 7, "a cancel of the order came first");

    public static readonly ChainError InvalidClob =
        new("ErrInvalidClob", Clob, 8, "the market does not exist");

    public static readonly ChainError MemClobCancelAlreadyExists =
        new("ErrMemClobCancelAlreadyExists", Clob, 9, "a cancel that lives as long is already known");

    public static readonly ChainError HeightExceedsGoodTilBlock =
        new("ErrHeightExceedsGoodTilBlock", Clob, 10, "the good-til block has passed");

    public static readonly ChainError GoodTilBlockExceedsShortBlockWindow =
        new("ErrGoodTilBlockExceedsShortBlockWindow", Clob, 11, "the good-til block is too far ahead");

    public static readonly ChainError InvalidPlaceOrder =
        new("ErrInvalidPlaceOrder", Clob, 12, "a price is off the tick, the size is off the step, or a TWAP's parameters are out of range or leave a leg under one step");

    public static readonly ChainError InvalidReplacement =
        new("ErrInvalidReplacement", Clob, 20, "the id is in use by an order that this one cannot replace");

    public static readonly ChainError OrderFullyFilled =
        new("ErrOrderFullyFilled", Clob, 24, "less than one step is left to fill under the id");

    public static readonly ChainError InvalidStatefulOrderCancellation =
        new("ErrInvalidStatefulOrderCancellation", Clob, 29, "the cancel expires before its order");

    public static readonly ChainError StatefulOrderCancellationAlreadyExists =
        new("ErrStatefulOrderCancellationAlreadyExists", Clob, 32, "a cancel of the order is already pending");

    public static readonly ChainError OrderConflictsWithClobPairStatus =
        new("ErrOrderConflictsWithClobPairStatus", Clob, 34, "the market's status does not allow the order");

    public static readonly ChainError InvalidClobPairStatusTransition =
        new("ErrInvalidClobPairStatusTransition", Clob, 35, "the market cannot change to that status");

    public static readonly ChainError InvalidTimeInForce =
        new("ErrInvalidTimeInForce", Clob, 44, "the time in force is unknown");

    public static readonly ChainError InvalidBatchCancel =
        new("ErrInvalidBatchCancel", Clob, 45, "the batch is empty, too large, or repeats a market or an id");

    public static readonly ChainError DeprecatedField =
        new("ErrDeprecatedField", Clob, 48, "fill-or-kill is not supported");

    public static readonly ChainError InvalidBuilderCode =
        new("ErrInvalidBuilderCode", Clob, 50, "the builder has no address, or its fee is not 1 to 10,000 ppm");

    public static readonly ChainError ReduceOnlyWouldIncreasePositionSize =
        new("ErrReduceOnlyWouldIncreasePositionSize", Clob, 2001, "a reduce-only order has no position to reduce");

    public static readonly ChainError PostOnlyWouldCrossMakerOrder =
        new("ErrPostOnlyWouldCrossMakerOrder", Clob, 2003, "a post-only order would trade");

    public static readonly ChainError ImmediateExecutionOrderAlreadyFilled =
        new("ErrImmediateExecutionOrderAlreadyFilled", Clob, 2004, "an immediate order's id already has a fill");

    public static readonly ChainError InvalidOrderFlag =
        new("ErrInvalidOrderFlag", Clob, 3000, "the kind of order is unknown, or is one that only the chain makes");

    public static readonly ChainError InvalidStatefulOrderGoodTilBlockTime =
        new("ErrInvalidStatefulOrderGoodTilBlockTime", Clob, 3001, "a stateful message needs a good-til block time");

    public static readonly ChainError LongTermOrdersCannotRequireImmediateExecution =
        new("ErrLongTermOrdersCannotRequireImmediateExecution", Clob, 3002, "a long-term order cannot be immediate-or-cancel");

    public static readonly ChainError TimeExceedsGoodTilBlockTime =
        new("ErrTimeExceedsGoodTilBlockTime", Clob, 3003, "the good-til block time has passed");

    public static readonly ChainError GoodTilBlockTimeExceedsStatefulOrderTimeWindow =
        new("ErrGoodTilBlockTimeExceedsStatefulOrderTimeWindow", Clob, 3004, "the good-til block time is too far ahead");

    public static readonly ChainError StatefulOrderAlreadyExists =
        new("ErrStatefulOrderAlreadyExists", Clob, 3005, "a stateful order with the id exists");

    public static readonly ChainError StatefulOrderDoesNotExist =
        new("ErrStatefulOrderDoesNotExist", Clob, 3006, "there is no such stateful order");

    public static readonly ChainError StatefulOrderCollateralizationCheckFailed =
        new("ErrStatefulOrderCollateralizationCheckFailed", Clob, 3007, "the account lacks the collateral for the whole order");

    public static readonly ChainError StatefulOrderPreviouslyCancelled =
        new("ErrStatefulOrderPreviouslyCancelled", Clob, 3008, "a cancel of the id is pending or in the same block");

    public static readonly ChainError StatefulOrderPreviouslyRemoved =
        new("ErrStatefulOrderPreviouslyRemoved", Clob, 3009, "an order with the id was filled or removed in the same block");

    public static readonly ChainError StatefulOrderCancellationFailedForAlreadyRemovedOrder =
        new("ErrStatefulOrderCancellationFailedForAlreadyRemovedOrder", Clob, 3010, "the order was filled or removed in the same block");

    public static readonly ChainError BlockRateLimitExceeded =
        new("ErrBlockRateLimitExceeded", Clob, 5001, "the owner has sent too many messages in too few blocks");

    public static readonly ChainError InvalidConditionType =
        new("ErrInvalidConditionType", Clob, 6000, "a conditional order needs a known condition, and no other order may have one");

    public static readonly ChainError InvalidConditionalOrderTriggerSubticks =
        new("ErrInvalidConditionalOrderTriggerSubticks", Clob, 6001, "a conditional order needs a trigger price, and no other order may have one");

    public static readonly ChainError ReduceOnlyDisabled =
        new("ErrReduceOnlyDisabled", Clob, 9003, "a reduce-only order must be immediate-or-cancel");

    public static readonly ChainError OrderWouldExceedMaxOpenOrdersEquityTierLimit =
        new("ErrOrderWouldExceedMaxOpenOrdersEquityTierLimit", Clob, 10001, "the account has as many stateful orders as its collateral allows");

    public static readonly ChainError InvalidOrderRouterAddress =
        new("ErrInvalidOrderRouterAddress", Clob, 11000, "the order router's address is malformed");

    public static readonly ChainError FailedToUpdateSubaccounts =
        new("ErrFailedToUpdateSubaccounts", Subaccounts, 102, "the account would fall below its initial margin");

    public static readonly ChainError WithdrawalsAndTransfersBlocked =
        new("ErrFailedToUpdateSubaccounts", Subaccounts, 102, "withdrawals are blocked because an account was lately seen bankrupt");

    public static readonly ChainError InvalidSubaccountIdNumber =
        new("ErrInvalidSubaccountIdNumber", Subaccounts, 200, "the subaccount number is over 128,000");

    public static readonly ChainError InvalidSubaccountIdOwner =
        new("ErrInvalidSubaccountIdOwner", Subaccounts, 201, "the subaccount has no owner");

    private const string Clob = "clob";
    private const string Subaccounts = "subaccounts";

    private readonly string _meaning;

    private ChainError(string name, string codespace, int code, string meaning)
    {
        Name = name;
        Codespace = codespace;
        Code = code;
        _meaning = meaning;
    }

    public string Name { get; }

    /// <summary>The module that the code belongs to. Codes of different modules overlap.</summary>
    public string Codespace { get; }

    public int Code { get; }

    /// <summary>A clause that gives the meaning, the name and the code.</summary>
    public override string ToString() => $"{_meaning} ({Name}, {Codespace} code {Code})";
}
