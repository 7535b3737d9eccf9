using System.Text.Json;

namespace TradingConnectors;

/// <summary>
/// An event about one tracked order. Its events are <see cref="OrderCreated"/>, any number of <see cref="OrderFilled"/>,
/// then <see cref="OrderCompleted"/> or <see cref="OrderCancelled"/>; or <see cref="OrderFailed"/> alone.
/// </summary>
public abstract class OrderEvent : ConnectorEvent
{
    private protected OrderEvent(InFlightOrder order)
    {
        Order = order;
    }

    /// <summary>The order as it stood when the event was raised.</summary>
    public InFlightOrder Order { get; }

    /// <summary>The id that placing the order returned.</summary>
    public ClientOrderId ClientOrderId => Order.ClientOrderId;

    /// <summary>The market.</summary>
    public string TradingPair => Order.TradingPair;

    /// <summary>Buy or sell.</summary>
    public Side Side => Order.Side;

    /// <summary>The tag of the request. An event can arrive before the call that placed the order has returned its id.</summary>
    public string? Tag => Order.Tag;

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteString("client_order_id", ClientOrderId.ToString());
        json.WriteString("exchange_order_id", Order.ExchangeOrderId?.ToString());
        json.WriteString("trading_pair", TradingPair);
        json.WriteCode("side", Side);
        json.WriteString("tag", Tag);
        json.WriteBoolean("external", Order.IsExternal);
    }
}
