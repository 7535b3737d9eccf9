using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Cancels orders by the ids they were placed with, which works before the exchange's ids are known.</summary>
internal sealed class CancelByCloidAction(IReadOnlyList<(int Asset, string Cloid)> cancels, bool isFast = false) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "cancelByCloid"u8, otherKeys: isFast ? 2 : 1);
        writer.WriteString("cancels"u8);
        writer.WriteArrayHeader(cancels.Count);
        foreach (var (asset, cloid) in cancels)
        {
            writer.WriteMapHeader(2);
            writer.WriteString("asset"u8);
            writer.Write(asset);
            writer.WriteString("cloid"u8);
            writer.Write(cloid);
        }

        if (isFast)
        {
            WriteFastFlag(ref writer);
        }
    }
}
