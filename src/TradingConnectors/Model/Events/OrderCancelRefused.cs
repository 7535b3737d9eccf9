using System.Text.Json;

namespace TradingConnectors;

/// <summary>The exchange refused a cancel. The order is still live, and the connector repeats the cancel, unless its venue has no key.</summary>
public sealed class OrderCancelRefused : OrderEvent
{
    internal OrderCancelRefused(InFlightOrder order, string message)
        : base(order)
    {
        Message = message;
    }

    /// <summary>The cause, with the exchange's own words.</summary>
    public string Message { get; }

    private protected override string JsonType => "ORDER_CANCEL_REFUSED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteString("message", Message);
    }
}
