using System.Text.Json;

namespace TradingConnectors;

/// <summary>The order ended before its whole amount executed, and its fills have been reported.</summary>
public sealed class OrderCancelled : OrderEvent
{
    internal OrderCancelled(InFlightOrder order)
        : base(order)
    {
    }

    /// <summary>The sum of the order's fills.</summary>
    public decimal ExecutedAmount => Order.ExecutedAmount;

    /// <summary>The stable code.</summary>
    public EndReason Reason => Order.EndReason.GetValueOrDefault();

    /// <summary>A sentence that names the cause, with the exchange's own words where there are any.</summary>
    public string Message => Order.EndMessage ?? "";

    private protected override string JsonType => "ORDER_CANCELLED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteDecimal("executed_amount", ExecutedAmount);
        json.WriteCode("reason", Reason);
        json.WriteString("message", Message);
    }
}
