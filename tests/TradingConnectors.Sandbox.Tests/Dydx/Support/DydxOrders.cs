using TradingConnectors.Dydx;
using TradingConnectors.Dydx.Protos.Clob;
using TradingConnectors.Dydx.Protos.Transactions;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Changes an order's kind, wraps it in messages, and judges a node's answers.</summary>
internal static class DydxOrders
{
    /// <summary>A day after a rig's clock starts.</summary>
    private const uint Tomorrow = 1_767_659_400;

    public static Order Immediate(this Order order) => order.Changed(copy => copy.TimeInForce = TimeInForce.Ioc);

    public static Order LongTerm(this Order order) => order.Stateful(64);

    public static Order StopLoss(this Order order, decimal trigger) =>
        order.Stateful(32).Changed(copy => (copy.ConditionType, copy.ConditionalOrderTriggerSubticks) = (ConditionType.StopLoss, DydxTrader.Subticks(trigger)));

    /// <summary>Five legs, a minute apart.</summary>
    public static Order Twap(this Order order) => order.Stateful(128).Changed(copy => copy.TwapParameters = new() { Duration = 300, Interval = 60 });

    public static Order Changed(this Order order, Action<Order> change)
    {
        var copy = order.Clone();
        change(copy);
        return copy;
    }

    public static MsgPlaceOrder Place(this Order order) => new() { Order = order };

    public static MsgCancelOrder Cancel(this Order order) => order.OrderId.OrderFlags == 0
        ? new() { OrderId = order.OrderId, GoodTilBlock = order.GoodTilBlock }
        : new() { OrderId = order.OrderId, GoodTilBlockTime = order.GoodTilBlockTime };

    public static string Uuid(this Order order, uint? flags = null)
    {
        var id = order.OrderId;
        return IndexerIds.Order(IndexerIds.Subaccount(id.SubaccountId.Owner, id.SubaccountId.Number), id.ClientId, id.ClobPairId, flags ?? id.OrderFlags);
    }

    public static string Verdict(this TxResponse response) => $"{response.Codespace} {response.Code}".Trim();

    public static void AssertAdmitted(this TxResponse response) => Assert.Equal(("0", "[]", 0), (response.Verdict(), response.RawLog, response.Height));

    private static Order Stateful(this Order order, uint flags) => order.Changed(copy => (copy.OrderId.OrderFlags, copy.GoodTilBlockTime) = (flags, Tomorrow));
}
