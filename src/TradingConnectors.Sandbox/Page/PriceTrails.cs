using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox;

/// <summary>Each market's recent prices, one a second, for the page's chart. Times are Unix milliseconds. It is not thread-safe.</summary>
internal sealed class PriceTrails
{
    public const int Seconds = 300;

    private readonly Dictionary<string, History<Point>> _trails = [];
    private readonly SecondMarks _seconds = new();

    /// <summary>Reads the prices only if this second has none yet.</summary>
    public void Record(long time, IEnumerable<(string Pair, string Price)> prices)
    {
        foreach (var (pair, price) in _seconds.IsNew(time) ? prices : [])
        {
            (_trails.GetValueOrDefault(pair) ?? (_trails[pair] = new(Seconds))).Add(new(time, price));
        }
    }

    public JsonArray Of(string pair) =>
        (_trails.GetValueOrDefault(pair) ?? Enumerable.Empty<Point>()).ToJsonArray(point => new JsonObject { ["time"] = point.Time, ["price"] = point.Price });

    private sealed record Point(long Time, string Price);
}
