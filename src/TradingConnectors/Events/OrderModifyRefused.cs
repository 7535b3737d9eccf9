using System.Text.Json;

namespace TradingConnectors;

/// <summary>A modification was refused, and the order is untouched.</summary>
public sealed class OrderModifyRefused : OrderEvent
{
    internal OrderModifyRefused(InFlightOrder order, string message)
        : base(order)
    {
        Message = message;
    }

    /// <summary>The cause.</summary>
    public string Message { get; }

    private protected override string JsonType => "ORDER_MODIFY_REFUSED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteString("message", Message);
    }
}
