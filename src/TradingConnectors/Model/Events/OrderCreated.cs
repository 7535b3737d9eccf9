using System.Text.Json;

namespace TradingConnectors;

/// <summary>The exchange has accepted the order.</summary>
public sealed class OrderCreated : OrderEvent
{
    internal OrderCreated(InFlightOrder order)
        : base(order)
    {
    }

    private protected override string JsonType => "ORDER_CREATED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteCode("order_type", Order.Type);
        json.WriteDecimal("price", Order.Price);
        json.WriteDecimal("amount", Order.Amount);
        json.WriteBoolean("reduce_only", Order.ReduceOnly);
        json.WriteCode("trigger", Order.Trigger?.Kind);
        json.WriteDecimal("trigger_price", Order.Trigger?.Price);
        json.WriteDecimal("twap_seconds", (decimal?)Order.Twap?.Duration.Ticks / TimeSpan.TicksPerSecond);
    }
}
