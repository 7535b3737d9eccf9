using System.Text.Json;

namespace TradingConnectors;

/// <summary>A modification was refused. The order keeps its terms, or ends as cancelled if the exchange had already taken it off the book.</summary>
public sealed class OrderModifyRefused : OrderEvent
{
    internal OrderModifyRefused(InFlightOrder order, Refusal refusal)
        : base(order)
    {
        Reason = refusal.Reason;
        Message = refusal.Message;
    }

    /// <summary>The stable code.</summary>
    public EndReason Reason { get; }

    /// <summary>The cause.</summary>
    public string Message { get; }

    private protected override string JsonType => "ORDER_MODIFY_REFUSED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        base.WriteFields(json);
        json.WriteCode("reason", Reason);
        json.WriteString("message", Message);
    }
}
