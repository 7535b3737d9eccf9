using System.Text.Json.Nodes;

namespace TradingConnectors.Engine.Tests;

public class ScenarioTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "scenarios");

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder, "*.json").Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_engine_does_what_the_scenario_expects(string name)
    {
        var scenario = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, name)))!;
        var steps = scenario["steps"]!.AsArray();
        var player = new ScenarioPlayer(scenario["genesis"]!);

        var mismatches = steps.SelectMany((step, index) =>
            Mismatches(step!["expect"] ?? new JsonObject(), player.Play(step), $"step {index + 1}")).ToList();

        Assert.Contains(steps, step => step!["expect"] is JsonObject { Count: > 0 });
        Assert.True(mismatches.Count == 0, string.Join('\n', mismatches));
    }

    private static IEnumerable<string> Mismatches(JsonNode? expected, JsonNode? actual, string path) => (expected, actual) switch
    {
        (JsonObject want, JsonObject got) => want.SelectMany(pair =>
            got.ContainsKey(pair.Key) ? Mismatches(pair.Value, got[pair.Key], $"{path}.{pair.Key}") : [$"{path}.{pair.Key} is missing"]),
        (JsonArray want, JsonArray got) when want.Count == got.Count =>
            want.SelectMany((item, index) => Mismatches(item, got[index], $"{path}[{index}]")),
        _ when expected?.ToJsonString() == actual?.ToJsonString() => [],
        _ => [$"{path}: expected {expected?.ToJsonString()}, got {actual?.ToJsonString()}"],
    };
}
