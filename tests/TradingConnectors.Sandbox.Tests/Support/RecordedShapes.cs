using System.Text.Json;
using TradingConnectors.Testing;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>An exchange's recorded answers, as patterns of keys and of the types of their values.</summary>
internal sealed class RecordedShapes(string venue)
{
    /// <summary>Keys that the recordings predate, or that only some rows have.</summary>
    public string[] Additions { get; init; } = [];

    /// <summary>Keys that can be null, of which a recording may show only one form.</summary>
    public Dictionary<string, JsonValueKind> Nullables { get; } = [];

    /// <summary>
    /// A key that every recorded object at a path has must be in ours, and ours may have no key or type that none of them has.
    /// A list that was only recorded empty may hold anything. In a map the keys are coins, so none is required.
    /// </summary>
    public void AssertSame(string file, JsonNode? answer, bool isMap = false)
    {
        var recorded = Walk(JsonNode.Parse(SharedData.Recorded(venue, $"{file}.json")), "$").ToLookup(entry => entry.Path, entry => entry.Node);
        Assert.False(answer is JsonArray { Count: 0 }, $"{file}: an empty answer proves nothing.");
        var unseen = recorded.Where(nodes => nodes.All(node => node is JsonArray { Count: 0 })).Select(nodes => $"{nodes.Key}[").ToList();
        bool IsCovered(string path) =>
            recorded.Contains(path) || !(Additions.Contains(path.Split('.')[^1]) || unseen.Exists(list => path.StartsWith(list, StringComparison.Ordinal)));

        foreach (var (path, node) in Walk(answer, "$").Where(entry => IsCovered(entry.Path)))
        {
            var kinds = recorded[path].Select(KindOf).ToHashSet();
            var isNullable = Nullables.TryGetValue(path.Split('.')[^1], out var kind) && (node is null || KindOf(node) == kind);
            Assert.True(kinds.Contains(KindOf(node)) || isNullable, $"{file}: {path} is {KindOf(node)}, but was recorded as [{string.Join(", ", kinds)}].");
            if (node is JsonObject fields && !isMap && fields.All(field => NameOf(field.Key) == field.Key))
            {
                var others = recorded[path].OfType<JsonObject>().ToList();
                Assert.All(others[0].Select(field => field.Key).Where(key => others.All(other => other.ContainsKey(key))), key => Assert.True(fields.ContainsKey(key), $"{file}: {path} lacks {key}."));
            }
        }
    }

    private static JsonValueKind KindOf(JsonNode? node) => node?.GetValueKind() switch
    {
        null => JsonValueKind.Null,
        JsonValueKind.False => JsonValueKind.True,
        var kind => kind.Value,
    };

    private static IEnumerable<(string Path, JsonNode? Node)> Walk(JsonNode? node, string path) => (node switch
    {
        JsonObject fields => fields.SelectMany(field => Walk(field.Value, $"{path}.{NameOf(field.Key)}")),
        JsonArray items => items.SelectMany((item, index) => Walk(item, IsTuple(items) ? $"{path}[{index}]" : $"{path}[]")),
        _ => [],
    }).Prepend((path, node));

    private static string NameOf(string key) => key.EndsWith("-USD", StringComparison.Ordinal) ? "TICKER" : key;

    private static bool IsTuple(JsonArray items) => items is [{ } first, { } second] && KindOf(first) != KindOf(second);
}
