using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Something the account asks the exchange to do.</summary>
internal abstract class ExchangeAction
{
    /// <summary>
    /// Writes the action as it is hashed. The exchange hashes its own encoding of what it receives, so the order of the
    /// keys is fixed and an absent value has no key.
    /// </summary>
    public abstract void Write(ref MessagePackWriter writer);

    protected static void WriteHeader(ref MessagePackWriter writer, ReadOnlySpan<byte> type, int otherKeys)
    {
        writer.WriteMapHeader(1 + otherKeys);
        writer.WriteString("type"u8);
        writer.WriteString(type);
    }

    /// <summary>Asks for the fast lane, which cancels anything but a trigger order. The exchange refuses the flag as false.</summary>
    protected static void WriteFastFlag(ref MessagePackWriter writer)
    {
        writer.WriteString("f"u8);
        writer.Write(true);
    }
}
