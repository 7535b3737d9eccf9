using System.Text.Json;

namespace TradingConnectors;

/// <summary>A request about the order went unanswered. Do not place it again: it may be live, and the connector is finding out.</summary>
public sealed class OrderUnconfirmed : OrderEvent
{
    internal OrderUnconfirmed(InFlightOrder order, string message)
        : base(order)
    {
        Message = message;
    }

    /// <summary>What went unanswered.</summary>
    public string Message { get; }

    private protected override string JsonType => "ORDER_UNCONFIRMED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteString("message", Message);
    }
}
