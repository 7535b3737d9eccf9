using System.Text.Json;

namespace TradingConnectors;

/// <summary>The connector became ready to trade; or it lost its stream, or cannot read the account.</summary>
public sealed class ConnectionChanged : ConnectorEvent
{
    internal ConnectionChanged(bool isReady, string message)
    {
        IsReady = isReady;
        Message = message;
    }

    /// <summary>Whether the streams are up and all that was missed has been fetched.</summary>
    public bool IsReady { get; }

    /// <summary>What happened.</summary>
    public string Message { get; }

    private protected override string JsonType => "CONNECTION_CHANGED";

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteBoolean("ready", IsReady);
        json.WriteString("message", Message);
    }
}
