using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TradingConnectors.Testing;

namespace TradingConnectors.Cli.Tests;

public partial class ScenarioTests
{
    public static string Folder { get; } = Path.Combine(SharedData.RepositoryRoot, "tests", "scenarios");

    public static TheoryData<string> Names => [.. Directory.GetFiles(Folder, "*.json").Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_engine_does_what_the_scenario_expects(string name)
    {
        var path = Path.Combine(Folder, name);

        var run = await ToolRun.OfAsync("replay", path, "--check");

        Assert.True(run.ExitCode == 0, run.Errors);
        Assert.Equal(JsonNode.Parse(File.ReadAllText(path))!["steps"]!.AsArray().Count, run.Lines.Length);
    }

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public async Task The_output_is_the_same_in_every_culture(string culture)
    {
        var scenario = Script.Of(Script.Buy("bid", 10), Script.Sell("ask", 20, "\"TIMEINFORCE\":\"IOC\",\"goodTilBlock\":5"), Script.Block());
        var usual = await ToolRun.ReplayAsync(scenario);

        CultureInfo.CurrentCulture = new(culture);

        Assert.Contains("\"0\":-10", usual.Output);
        Assert.Equal(usual, await ToolRun.ReplayAsync(scenario));
    }

    [Fact]
    public async Task The_example_in_the_docs_meets_its_expectations_and_prints_the_line_shown()
    {
        var blocks = JsonBlock().Matches(File.ReadAllText(Path.Combine(SharedData.RepositoryRoot, "docs", "reference", "scenarios.md")));

        var run = await ToolRun.ReplayAsync(blocks[0].Groups[1].Value, "--check");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Equal(string.Concat(blocks[1].Groups[1].Value.Where(letter => !char.IsWhiteSpace(letter))), run.Lines[^1].GetRawText());
    }

    [GeneratedRegex("```jsonc?(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JsonBlock();
}
