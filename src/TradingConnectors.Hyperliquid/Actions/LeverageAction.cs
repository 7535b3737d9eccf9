using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Sets a market's leverage and margin mode.</summary>
internal sealed class LeverageAction(int asset, bool isCross, int leverage) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "updateLeverage"u8, otherKeys: 3);
        writer.WriteString("asset"u8);
        writer.Write(asset);
        writer.WriteString("isCross"u8);
        writer.Write(isCross);
        writer.WriteString("leverage"u8);
        writer.Write(leverage);
    }
}
