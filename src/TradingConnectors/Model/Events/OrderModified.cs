using System.Text.Json;

namespace TradingConnectors;

/// <summary>The order rests with new terms. It keeps its client id, and has a new exchange id.</summary>
public sealed class OrderModified : OrderEvent
{
    internal OrderModified(InFlightOrder order)
        : base(order)
    {
    }

    private protected override string JsonType => "ORDER_MODIFIED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteDecimal("price", Order.Price);
        json.WriteDecimal("amount", Order.Amount);
    }
}
