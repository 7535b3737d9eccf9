using System.Text.Json;

namespace TradingConnectors.Telemetry;

/// <summary>The attributes of metrics and spans.</summary>
internal static class Tags
{
    public const string Prefix = "tradingconnectors.";
    public const string Connector = Prefix + "connector.name";
    public const string Index = Prefix + "connector.index";
    public const string Venue = Prefix + "venue.name";
    public const string Outcome = Prefix + "order.outcome";
    public const string Reason = Prefix + "order.reason";
    public const string RequestKind = Prefix + "request.kind";

    public static string Code<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());
}
