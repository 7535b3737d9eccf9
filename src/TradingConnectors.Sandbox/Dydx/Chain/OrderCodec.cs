using TradingConnectors.Engine;
using Clob = TradingConnectors.Dydx.Protos.Clob;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Translates between the chain's messages and the engine's. A part that is absent reads as zeros, as on a node.</summary>
internal static class OrderCodec
{
    public static Order Read(Clob.Order order)
    {
        var id = Read(order.OrderId);
        return new()
        {
            Id = id,
            Side = (OrderSide)order.Side,
            Size = new(order.Quantums),
            Price = new(order.Subticks),
            GoodTilBlock = new(order.GoodTilBlock),
            GoodTilBlockTime = new(order.GoodTilBlockTime),
            TimeInForce = (TimeInForce)order.TimeInForce,
            ReduceOnly = order.ReduceOnly,
            ClientMetadata = order.ClientMetadata,
            Condition = (ConditionType)order.ConditionType,
            Trigger = new(order.ConditionalOrderTriggerSubticks),
            Twap = id.Kind == OrderKind.Twap && order.TwapParameters is { } twap ? new(twap.Duration, twap.Interval, twap.PriceTolerance) : null,
            Builder = order.BuilderCodeParameters is { } builder ? new(Addresses.OrEmpty(builder.BuilderAddress), builder.FeePpm) : null,
            Router = order.OrderRouterAddress == "" ? null : Addresses.OrEmpty(order.OrderRouterAddress),
        };
    }

    public static Cancellation Read(Clob.MsgCancelOrder cancel) => new(Read(cancel.OrderId), new(cancel.GoodTilBlock), new(cancel.GoodTilBlockTime));

    public static BatchCancellation Read(Clob.MsgBatchCancel batch) =>
        new(Read(batch.SubaccountId), [.. batch.ShortTermCancels.Select(group => new CancelGroup(new(group.ClobPairId), group.ClientIds))], new(batch.GoodTilBlock));

    public static OrderId Read(Clob.OrderId? id) =>
        id is null ? Read(new Clob.OrderId()) : new(Read(id.SubaccountId), id.ClientId, unchecked((OrderKind)id.OrderFlags), new(id.ClobPairId));

    /// <summary>Writes a long-term or conditional order.</summary>
    public static Clob.Order Write(Order order) => new()
    {
        OrderId = new()
        {
            SubaccountId = new() { Owner = order.Id.Subaccount.Owner, Number = order.Id.Subaccount.Number },
            ClientId = order.Id.ClientId,
            OrderFlags = (uint)order.Id.Kind,
            ClobPairId = order.Id.Market.Value,
        },
        Side = (Clob.OrderSide)order.Side,
        Quantums = order.Size.Value,
        Subticks = order.Price.Value,
        GoodTilBlockTime = (uint)order.GoodTilBlockTime.Seconds,
        TimeInForce = (Clob.TimeInForce)order.TimeInForce,
        ReduceOnly = order.ReduceOnly,
        ClientMetadata = order.ClientMetadata,
        ConditionType = (Clob.ConditionType)order.Condition,
        ConditionalOrderTriggerSubticks = order.Trigger.Value,
        BuilderCodeParameters = order.Builder is { } builder ? new() { BuilderAddress = builder.Address, FeePpm = builder.FeePpm } : null,
        OrderRouterAddress = order.Router ?? "",
    };

    private static SubaccountId Read(Clob.SubaccountId? id) => new(Addresses.OrEmpty(id?.Owner ?? ""), id?.Number ?? 0);
}
