using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>One order of an <see cref="OrderAction"/>.</summary>
internal readonly record struct OrderEntry(int Asset, Side Side, decimal Price, decimal Size, bool ReduceOnly, OrderType Type, string? Cloid)
{
    /// <summary>The exchange has no market order: one goes as immediate-or-cancel at its bound.</summary>
    public bool IsImmediate => Type is OrderType.ImmediateOrCancel or OrderType.Market;
}

/// <summary>Places independent orders.</summary>
internal sealed class OrderAction(OrderEntry[] orders) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "order"u8, otherKeys: 2);
        writer.WriteString("orders"u8);
        writer.WriteArrayHeader(orders.Length);
        foreach (var order in orders)
        {
            WriteOrder(ref writer, order);
        }

        writer.WriteString("grouping"u8);
        writer.WriteString("na"u8);
    }

    private static void WriteOrder(ref MessagePackWriter writer, in OrderEntry order)
    {
        writer.WriteMapHeader(order.Cloid is null ? 6 : 7);
        writer.WriteString("a"u8);
        writer.Write(order.Asset);
        writer.WriteString("b"u8);
        writer.Write(order.Side == Side.Buy);
        writer.WriteString("p"u8);
        WireDecimal.Write(ref writer, order.Price);
        writer.WriteString("s"u8);
        WireDecimal.Write(ref writer, order.Size);
        writer.WriteString("r"u8);
        writer.Write(order.ReduceOnly);
        writer.WriteString("t"u8);
        writer.WriteMapHeader(1);
        writer.WriteString("limit"u8);
        writer.WriteMapHeader(1);
        writer.WriteString("tif"u8);
        writer.WriteString(order.IsImmediate ? "Ioc"u8 : order.Type == OrderType.PostOnly ? "Alo"u8 : "Gtc"u8);
        if (order.Cloid is not null)
        {
            writer.WriteString("c"u8);
            writer.Write(order.Cloid);
        }
    }
}
