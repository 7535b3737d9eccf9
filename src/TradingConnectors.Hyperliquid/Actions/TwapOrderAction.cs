using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Starts a TWAP. It has no cloid and no price.</summary>
internal sealed class TwapOrderAction(int asset, Side side, decimal size, bool reduceOnly, int minutes, bool randomize) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "twapOrder"u8, otherKeys: 1);
        writer.WriteString("twap"u8);
        writer.WriteMapHeader(6);
        writer.WriteString("a"u8);
        writer.Write(asset);
        writer.WriteString("b"u8);
        writer.Write(side == Side.Buy);
        writer.WriteString("s"u8);
        WireDecimal.Write(ref writer, size);
        writer.WriteString("r"u8);
        writer.Write(reduceOnly);
        writer.WriteString("m"u8);
        writer.Write(minutes);
        writer.WriteString("t"u8);
        writer.Write(randomize);
    }
}
