using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Stops a TWAP.</summary>
internal sealed class TwapCancelAction(int asset, ulong twapId) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "twapCancel"u8, otherKeys: 2);
        writer.WriteString("a"u8);
        writer.Write(asset);
        writer.WriteString("t"u8);
        writer.Write(twapId);
    }
}
