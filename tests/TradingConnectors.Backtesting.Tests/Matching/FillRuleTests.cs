using TradingConnectors.Testing;

namespace TradingConnectors.Backtesting.Tests;

[Trait("Category", "FillRules")]
public sealed class FillRuleTests
{
    /// <summary>The cases in tests/fill-cases, and those in the folder that TCONN_FILL_CASES names. A relative path starts at the repository's root.</summary>
    public static TheoryData<string> Cases()
    {
        string?[] folders = [Path.Combine("tests", "fill-cases"), Environment.GetEnvironmentVariable("TCONN_FILL_CASES")];
        return [.. folders.Where(folder => !string.IsNullOrEmpty(folder)).SelectMany(folder => CasesIn(folder!)).Distinct()];
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_worked_case_gives_its_result(string file)
    {
        var scenario = FillCase.Read(Path.Combine(SharedData.RepositoryRoot, file));

        CaseRun.Run(scenario).AssertEqualTo(scenario.Expect!);
    }

    [Fact]
    public void The_plain_program_of_the_rules_gives_the_worked_results_too()
    {
        foreach (var file in CasesIn(Path.Combine("tests", "fill-cases")))
        {
            var scenario = FillCase.Read(Path.Combine(SharedData.RepositoryRoot, file));

            PlainRules.Run(scenario).AssertEqualTo(scenario.Expect!);
        }
    }

    [Fact]
    public void Random_cases_give_what_the_plain_program_of_the_rules_gives() => CompareRandomCases(firstSeed: 0, count: 200);

    [Fact]
    [Slow]
    public void Many_more_random_cases_agree_too() => CompareRandomCases(firstSeed: 1_000, count: 3_000);

    private static IEnumerable<string> CasesIn(string folder)
    {
        var files = Directory.GetFiles(Path.Combine(SharedData.RepositoryRoot, folder), "*.json");
        Assert.True(files.Length > 0, $"The folder {folder} holds no case.");
        return files.Select(file => Path.Combine(folder, Path.GetFileName(file))).Order(StringComparer.Ordinal);
    }

    private static void CompareRandomCases(int firstSeed, int count)
    {
        HashSet<string> outcomes = [];
        foreach (var seed in Enumerable.Range(firstSeed, count))
        {
            var scenario = new RandomCase(seed).Create();
            var expected = PlainRules.Run(scenario);
            if (Record.Exception(() => CaseRun.Run(scenario).AssertEqualTo(expected)) is { } difference)
            {
                Assert.Fail($"Seed {seed}: {difference}\n{scenario.ToJson()}");
            }

            outcomes.UnionWith([.. expected.Ends.Select(end => end.Reason), .. expected.Fills.Select(fill => fill.Role)]);
        }

        Assert.Equal(["cancelled", "filled", "ioc", "maker", "noBook", "postOnly", "reduceOnly", "selfTrade", "taker"], outcomes.Order(StringComparer.Ordinal));
    }
}
