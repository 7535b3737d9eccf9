using System.Buffers;
using System.Text;

namespace TradingConnectors.Engine;

/// <summary>What can be said of a message without any state. The checks run in the chain's order, and the first failure wins.</summary>
internal static class StatelessChecks
{
    public static ChainError? Check(Order order)
    {
        if (order.TimeInForce == TimeInForce.FillOrKill)
        {
            return ChainError.DeprecatedField;
        }

        return Check(order.Id.Subaccount)
            ?? CheckTerms(order)
            ?? CheckExpiry(order.Id, order.GoodTilBlock, order.GoodTilBlockTime)
            ?? CheckExecution(order)
            ?? CheckCondition(order)
            ?? CheckParameters(order);
    }

    public static ChainError? Check(in Cancellation cancel) =>
        Check(cancel.Id.Subaccount) ?? CheckExpiry(cancel.Id, cancel.GoodTilBlock, cancel.GoodTilBlockTime);

    public static ChainError? Check(BatchCancellation batch) =>
        Check(batch.Subaccount) ?? (IsWellFormed(batch.Groups) ? null : ChainError.InvalidBatchCancel);

    public static ChainError? Check(SubaccountId id) => id switch
    {
        _ when !IsAddress(id.Owner) => ChainError.InvalidSubaccountIdOwner,
        { Number: > ChainLimits.MaxSubaccountNumber } => ChainError.InvalidSubaccountIdNumber,
        _ => null,
    };

    // The chain tells an unknown side from one that is unset, and checks the time in force and the condition between the two.
    private static ChainError? CheckTerms(Order order) => order switch
    {
        { Side: not (0 or OrderSide.Buy or OrderSide.Sell) } => ChainError.InvalidOrderSide,
        { TimeInForce: < TimeInForce.None or > TimeInForce.FillOrKill } => ChainError.InvalidTimeInForce,
        { Condition: < ConditionType.None or > ConditionType.TakeProfit } => ChainError.InvalidConditionType,
        { Side: 0 } => ChainError.InvalidOrderSide,
        { Size.IsZero: true } => ChainError.InvalidOrderQuantums,
        { Router: { } router } when !IsAddress(router) => ChainError.InvalidOrderRouterAddress,
        _ => null,
    };

    private static ChainError? CheckExpiry(in OrderId id, BlockHeight block, BlockTime time) => id.Kind switch
    {
        OrderKind.ShortTerm => block.Value == 0 ? ChainError.InvalidOrderGoodTilBlock : null,
        OrderKind.LongTerm or OrderKind.Conditional or OrderKind.Twap or OrderKind.TwapSuborder =>
            time.Seconds == 0 ? ChainError.InvalidStatefulOrderGoodTilBlockTime : null,
        _ => ChainError.InvalidOrderFlag,
    };

    private static ChainError? CheckExecution(Order order) => order switch
    {
        { Id.Kind: OrderKind.TwapSuborder } or { Parent: not null } => ChainError.InvalidOrderFlag,
        { Id.Kind: OrderKind.LongTerm, TimeInForce: TimeInForce.ImmediateOrCancel } => ChainError.LongTermOrdersCannotRequireImmediateExecution,
        { ReduceOnly: true, TimeInForce: not TimeInForce.ImmediateOrCancel } => ChainError.ReduceOnlyDisabled,
        { Price.Value: 0, Id.Kind: not OrderKind.Twap } => ChainError.InvalidOrderSubticks,
        _ => null,
    };

    private static ChainError? CheckCondition(Order order)
    {
        var isConditional = order.Id.Kind == OrderKind.Conditional;
        if (isConditional == (order.Condition == ConditionType.None))
        {
            return ChainError.InvalidConditionType;
        }

        return isConditional == (order.Trigger.Value == 0) ? ChainError.InvalidConditionalOrderTriggerSubticks : null;
    }

    private static ChainError? CheckParameters(Order order) => order switch
    {
        { Builder: { } builder } when !IsAddress(builder.Address) || builder.FeePpm is 0 or > ChainLimits.MaxBuilderFeePpm => ChainError.InvalidBuilderCode,
        { Id.Kind: OrderKind.Twap, Twap: not { IsValid: true } } => ChainError.InvalidPlaceOrder,
        _ => null,
    };

    // Any text will do. Half a surrogate pair is not text, and could not be saved.
    private static bool IsAddress(ReadOnlySpan<char> address)
    {
        var rest = address;
        while (rest.IndexOfAnyInRange('\uD800', '\uDFFF') is >= 0 and var surrogate)
        {
            if (Rune.DecodeFromUtf16(rest[surrogate..], out _, out var length) != OperationStatus.Done)
            {
                return false;
            }

            rest = rest[(surrogate + length)..];
        }

        return !address.IsEmpty;
    }

    private static bool IsWellFormed(IReadOnlyList<CancelGroup> groups)
    {
        HashSet<MarketId> markets = [];
        HashSet<uint> clientIds = [];
        var total = 0L;
        foreach (var group in groups)
        {
            total += group.ClientIds.Count;
            if (group.ClientIds.Count == 0 || total > ChainLimits.MaxBatchCancelIds || !markets.Add(group.Market))
            {
                return false;
            }

            clientIds.Clear();
            clientIds.UnionWith(group.ClientIds);
            if (clientIds.Count < group.ClientIds.Count)
            {
                return false;
            }
        }

        return total > 0;
    }
}
