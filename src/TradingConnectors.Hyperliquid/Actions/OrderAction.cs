using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Places independent orders, or an entry followed by the exits that go live when it has filled.</summary>
internal sealed class OrderAction(OrderEntry[] orders, bool isEntryWithExits) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "order"u8, otherKeys: 2);
        writer.WriteString("orders"u8);
        writer.WriteArrayHeader(orders.Length);
        foreach (var order in orders)
        {
            order.Write(ref writer);
        }

        writer.WriteString("grouping"u8);
        writer.WriteString(isEntryWithExits ? "normalTpsl"u8 : "na"u8);
    }
}
