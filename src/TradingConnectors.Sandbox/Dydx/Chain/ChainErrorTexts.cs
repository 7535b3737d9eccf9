using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The words with which a node's log ends for each of the engine's refusals.</summary>
internal static class ChainErrorTexts
{
    // The codes of the two modules that can refuse an order do not overlap.
    public static string Of(ChainError error) => error.Code switch
    {
        3 => "Invalid order side",
        4 => "Invalid order quantums",
        5 => "Invalid order goodTilBlock",
        6 => "Invalid order subticks",
        7 => "Attempt to place an order that is already canceled",
        8 => "ClobPair ID does not reference a valid CLOB",
        9 => "A cancel already exists in the memclob for this order with a greater than or equal GoodTilBlock",
        10 => "The next block height is greater than the GoodTilBlock of the message",
        11 => "The GoodTilBlock of the message is further than ShortBlockWindow blocks into the future",
        12 => "MsgPlaceOrder is invalid",
        20 => "An order with the same `OrderId` already exists for this CLOB with a greater-than-or-equal `GoodTilBlock` or Order Hash",
        24 => "Order is fully filled",
        29 => "Invalid stateful order cancellation",
        32 => "Existing stateful order cancellation has higher-or-equal priority than the new one",
        34 => "Order conflicts with ClobPair status",
        44 => "invalid time in force",
        45 => "Invalid batch cancel message",
        48 => "This field has been deprecated",
        50 => "Invalid builder code",
        2001 => "Reduce-only orders cannot increase the position size",
        2003 => "Post-only order would cross one or more maker orders",
        2004 => "IOC/FOK order is already filled, remaining size is cancelled.",
        3000 => "Invalid order flags",
        3001 => "Invalid order goodTilBlockTime",
        3002 => "Stateful orders cannot require immediate execution",
        3003 => "The block time is greater than the GoodTilBlockTime of the message",
        3004 => "The GoodTilBlockTime of the message is further than StatefulOrderTimeWindow into the future",
        3005 => "Existing stateful order has higher-or-equal priority than the new one",
        3006 => "Stateful order does not exist",
        3007 => "Stateful order collateralization check failed",
        3008 => "Stateful order was previously cancelled and therefore cannot be placed",
        3009 => "Stateful order was previously removed and therefore cannot be placed",
        3010 => "Stateful order cancellation failed because the order was already removed from state",
        5001 => "Block rate limit exceeded",
        6000 => "Conditional type is invalid",
        6001 => "Conditional order trigger subticks is invalid",
        9003 => "Reduce-only is currently disabled",
        10001 => "Subaccount cannot open more orders due to equity tier limit.",
        _ => error.ToString(),
    };
}
