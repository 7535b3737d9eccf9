using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Moves millionths of the collateral into an isolated position, or out of it if negative. A market has one position, so the side means nothing.</summary>
internal sealed class IsolatedMarginAction(int asset, long millionths) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "updateIsolatedMargin"u8, otherKeys: 3);
        writer.WriteString("asset"u8);
        writer.Write(asset);
        writer.WriteString("isBuy"u8);
        writer.Write(true);
        writer.WriteString("ntli"u8);
        writer.Write(millionths);
    }
}
