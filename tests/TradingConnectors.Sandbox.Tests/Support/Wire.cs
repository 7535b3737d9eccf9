using System.Globalization;
using System.Text.Json;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>Builds the parts of requests, and reads those of answers.</summary>
internal static class Wire
{
    public const int Btc = 0;
    public const int Eth = 1;
    public const int Sol = 2;
    public const int Purr = 10_000;
    public const int Tsla = 110_000;
    public const string Cloid = "0x000000000000000000000000000000ab";

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static JsonObject Node(object value) => JsonSerializer.SerializeToNode(value)!.AsObject();

    public static JsonObject Buy(decimal size, decimal price, string tif = "Gtc", int asset = Eth) => Order(asset, true, size, price, new { limit = new { tif } });

    public static JsonObject Sell(decimal size, decimal price, string tif = "Gtc", int asset = Eth) => Order(asset, false, size, price, new { limit = new { tif } });

    public static JsonObject ReduceOnly(this JsonObject order) => order.With("r", true);

    public static JsonObject Named(this JsonObject order, string cloid = Cloid) => order.With("c", cloid);

    public static JsonObject Trigger(this JsonObject order, string tpsl, decimal price, bool isMarket = true) =>
        order.With("t", Node(new { trigger = new { isMarket, triggerPx = Text(price), tpsl } }));

    public static string Text(decimal number) => number.ToString("0.############################", CultureInfo.InvariantCulture);

    /// <summary>The node at a path such as <c>levels.0.1.px</c>.</summary>
    public static JsonNode? At(this JsonNode? node, string path) =>
        path.Split('.').Aggregate(node, (parent, step) => parent is JsonArray array ? array[int.Parse(step, CultureInfo.InvariantCulture)] : parent![step]);

    public static string Text(this JsonNode? node, string path) => node.At(path)?.ToString() ?? throw new InvalidOperationException($"{node.ToText()} has no {path}.");

    public static decimal Number(this JsonNode? node, string path) => decimal.Parse(node.Text(path), CultureInfo.InvariantCulture);

    public static string[] Each(this JsonNode? rows, string path) => [.. rows!.AsArray().Select(row => row.Text(path))];

    public static long Oid(this JsonNode? status) => (long)(status!["resting"] ?? status["filled"]).Number("oid");

    public static JsonNode FirstStatus(this JsonNode answer) => answer.At("response.data.statuses.0")!;

    public static void AssertOk(JsonNode answer) => Assert.Equal("""{"status":"ok","response":{"type":"default"}}""", answer.ToText());

    public static void AssertRefused(string start, JsonNode answer)
    {
        Assert.StartsWith(start, answer.Text("response"));
        Assert.Equal("err", answer.Text("status"));
    }

    private static JsonObject Order(int asset, bool isBuy, decimal size, decimal price, object type) =>
        Node(new { a = asset, b = isBuy, p = Text(price), s = Text(size), r = false, t = type });
}
