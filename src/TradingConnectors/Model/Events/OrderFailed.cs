using System.Text.Json;

namespace TradingConnectors;

/// <summary>Nothing executed and nothing can, so it is safe to place the order again.</summary>
public sealed class OrderFailed : OrderEvent
{
    internal OrderFailed(InFlightOrder order)
        : base(order)
    {
    }

    /// <summary>The stable code.</summary>
    public EndReason Reason => Order.EndReason.GetValueOrDefault();

    /// <summary>A sentence that names the cause, with the exchange's own words where there are any.</summary>
    public string Message => Order.EndMessage ?? "";

    private protected override string JsonType => "ORDER_FAILED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteCode("reason", Reason);
        json.WriteString("message", Message);
    }
}
