using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>One order as an action carries it.</summary>
internal readonly record struct OrderEntry(int Asset, Side Side, decimal Price, decimal Size, bool ReduceOnly, OrderType Type, string? Cloid)
{
    public OrderTrigger? Trigger { get; init; }

    /// <summary>The exchange has no market order: one goes as immediate-or-cancel at its bound.</summary>
    public bool IsImmediate => Type is OrderType.ImmediateOrCancel or OrderType.Market;

    public void Write(ref MessagePackWriter writer)
    {
        writer.WriteMapHeader(Cloid is null ? 6 : 7);
        writer.WriteString("a"u8);
        writer.Write(Asset);
        writer.WriteString("b"u8);
        writer.Write(Side == Side.Buy);
        writer.WriteString("p"u8);
        WireDecimal.Write(ref writer, Price);
        writer.WriteString("s"u8);
        WireDecimal.Write(ref writer, Size);
        writer.WriteString("r"u8);
        writer.Write(ReduceOnly);
        writer.WriteString("t"u8);
        WriteType(ref writer);
        if (Cloid is not null)
        {
            writer.WriteString("c"u8);
            writer.Write(Cloid);
        }
    }

    private void WriteType(ref MessagePackWriter writer)
    {
        writer.WriteMapHeader(1);
        if (Trigger is null)
        {
            writer.WriteString("limit"u8);
            writer.WriteMapHeader(1);
            writer.WriteString("tif"u8);
            writer.WriteString(IsImmediate ? "Ioc"u8 : Type == OrderType.PostOnly ? "Alo"u8 : "Gtc"u8);
            return;
        }

        writer.WriteString("trigger"u8);
        writer.WriteMapHeader(3);
        writer.WriteString("isMarket"u8);
        writer.Write(IsImmediate);
        writer.WriteString("triggerPx"u8);
        WireDecimal.Write(ref writer, Trigger.Price);
        writer.WriteString("tpsl"u8);
        writer.WriteString(Trigger.Kind == TriggerKind.TakeProfit ? "tp"u8 : "sl"u8);
    }
}
