using System.Globalization;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>Reads the fields that a check cannot do without, and names the one that is missing.</summary>
internal static class JsonFacts
{
    public static string Word(this JsonElement element, string name) => element.Field(name).Text() ?? throw Missing(name);

    /// <summary>A number, whether it is sent as one or as text.</summary>
    public static decimal Figure(this JsonElement element, string name) =>
        decimal.TryParse(element.Field(name).ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out var figure) && Math.Abs(figure) < 1e18m ? figure : throw Missing(name);

    public static DateTimeOffset IsoTime(this JsonElement element, string name) =>
        DateTimeOffset.TryParse(element.Field(name).Text(), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time) ? time : throw Missing(name);

    public static DateTimeOffset UnixTime(this JsonElement element, string name) =>
        element.Figure(name) is >= 0 and var milliseconds && milliseconds <= DateTimeOffset.MaxValue.ToUnixTimeMilliseconds()
            ? DateTimeOffset.FromUnixTimeMilliseconds((long)milliseconds)
            : throw Missing(name);

    private static JsonException Missing(string name) => new($"its field {name} is missing or of another form");
}
