using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Spends a nonce and does nothing else, so that no other request with that nonce can run.</summary>
internal sealed class NoopAction : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer) => WriteHeader(ref writer, "noop"u8, otherKeys: 0);
}
