using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Cancels orders by the exchange's ids.</summary>
internal sealed class CancelAction(IReadOnlyList<(int Asset, ulong Oid)> cancels, bool isFast = false) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "cancel"u8, otherKeys: isFast ? 2 : 1);
        writer.WriteString("cancels"u8);
        writer.WriteArrayHeader(cancels.Count);
        foreach (var (asset, oid) in cancels)
        {
            writer.WriteMapHeader(2);
            writer.WriteString("a"u8);
            writer.Write(asset);
            writer.WriteString("o"u8);
            writer.Write(oid);
        }

        if (isFast)
        {
            WriteFastFlag(ref writer);
        }
    }
}
