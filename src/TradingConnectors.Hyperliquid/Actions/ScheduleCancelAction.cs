using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>Has the exchange cancel every order of the account at a time in Unix milliseconds. Without one it calls that off.</summary>
internal sealed class ScheduleCancelAction(long? time) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "scheduleCancel"u8, otherKeys: time is null ? 0 : 1);
        if (time is { } deadline)
        {
            writer.WriteString("time"u8);
            writer.Write(deadline);
        }
    }
}
