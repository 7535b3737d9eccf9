using TradingConnectors.Testing;

namespace TradingConnectors.Benchmarks.Tests;

public sealed class CaseTests
{
    public static TheoryData<string> Cases => [.. Suite.Cases.Select(each => each.GetType().Name)];

    [Theory]
    [MemberData(nameof(Cases))]
    [Slow]
    public async Task A_case_passes_its_checks_and_gives_a_figure_for_each_of_its_keys(string name)
    {
        var chosen = Suite.Cases.Single(each => each.GetType().Name == name);
        var bench = new Bench([.. Suite.Keys], isQuick: true);
        try
        {
            await chosen.RunAsync(bench);
        }
        catch (NotInstalledException absent)
        {
            Assert.Skip(absent.Message);
        }

        Assert.Equal(chosen.Targets.Select(target => target.Key).Order(), bench.Figures.Select(figure => figure.Target.Key).Order());
    }

    [Fact]
    public void No_key_is_used_twice() => Assert.Distinct(Suite.Keys);
}
