using System.Text.Json.Nodes;

namespace TradingConnectors.Hyperliquid;

/// <summary>The body of a query.</summary>
internal sealed record InfoRequest(string Type)
{
    public string? User { get; init; }

    public string? Coin { get; init; }

    /// <summary>An oid as a number, or a cloid as a string.</summary>
    public JsonValue? Oid { get; init; }

    public long? StartTime { get; init; }
}
