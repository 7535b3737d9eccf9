using System.Text.Json;

namespace TradingConnectors;

/// <summary>The whole amount has executed, and every fill has been reported.</summary>
public sealed class OrderCompleted : OrderEvent
{
    internal OrderCompleted(InFlightOrder order)
        : base(order)
    {
    }

    /// <summary>The sum of the order's fills.</summary>
    public decimal ExecutedAmount => Order.ExecutedAmount;

    private protected override string JsonType => "ORDER_COMPLETED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteDecimal("executed_amount", ExecutedAmount);
    }
}
