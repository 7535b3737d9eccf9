using TradingConnectors.Sqlite;
using TradingConnectors.Testing;

namespace TradingConnectors.Cli.Tests;

public sealed class ProfitLinesTests
{
    [Fact]
    public async Task A_running_bots_profit_includes_the_fills_that_its_journal_has_dropped()
    {
        await using var bot = await JournalledBot.StartAsync(new SqliteJournalOptions { MaxEvents = 2 });
        await bot.TradeAsync(JournalledBot.Order(Side.Buy, 2, 3000));
        await bot.TradeAsync(JournalledBot.Order(Side.Sell, 0.5m, 3010));
        await bot.TradeAsync(JournalledBot.Order(Side.Sell, 0.01m, 60_000) with { TradingPair = "BTC-USD" });
        await bot.TradeAsync(JournalledBot.Order(Side.Buy, 0.01m, 60_100) with { TradingPair = "BTC-USD" });

        var json = await ToolRun.OfAsync("journal", bot.Path, "--pnl", "--json");
        var table = await ToolRun.OfAsync("journal", bot.Path, "--pnl");

        Assert.DoesNotContain("ETH-USD", (await ToolRun.OfAsync("journal", bot.Path, "--csv")).Output, StringComparison.Ordinal);
        Assert.Equal(
            """
            {"trading_pair":"BTC-USD","position":"0","realized":"-1","fees":"-0.1201","funding":"0","volume":"1201"}
            {"trading_pair":"ETH-USD","position":"1.5","realized":"5","fees":"-0.7505","funding":"0","volume":"7505"}

            """,
            json.Output);
        Assert.StartsWith("Profit of account 'alice' on local since ", table.Output, StringComparison.Ordinal);
        Assert.EndsWith(
            """
            Pairs: 2
            PAIR     POSITION  REALIZED  FEES PAID  FUNDING RECEIVED  VOLUME
            BTC-USD  0         -1        -0.1201    0                 1201
            ETH-USD  1.5       5         -0.7505    0                 7505

            Realized, less fees, plus funding: 4.8706
            That leaves out the unrealized profit of ETH-USD, because a journal has no prices.

            """,
            table.Output,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, "2.25 0 1.5 -0.0375 6750")]
    [InlineData(2, "2.25 0 1.5 0 6750")]
    [InlineData(3, "1.5 100 1 -0.0375 9100")]
    public async Task A_journal_of_any_version_gives_its_profit_and_stays_as_it_was(int version, string figures)
    {
        using var folder = new TemporaryFolder();
        var path = folder.PathOf("bot.db");
        File.Copy(Fixture(version), path);

        var line = Assert.Single((await ToolRun.OfAsync("journal", path, "--pnl", "--json")).Lines);

        Assert.Equal($"ETH-USD {figures}", string.Join(' ', line.EnumerateObject().Select(figure => figure.Value.GetString())));
        Assert.Equal(File.ReadAllBytes(Fixture(version)), File.ReadAllBytes(path));
    }

    [Fact]
    public async Task The_table_names_fees_that_have_no_price_and_figures_that_are_estimated()
    {
        using var folder = new TemporaryFolder();
        File.Copy(Fixture(3), folder.PathOf("bot.db"));

        var run = await ToolRun.OfAsync("journal", folder.PathOf("bot.db"), "--pnl");

        Assert.Contains("That leaves out fees of 0.5 HYPE on ETH-USD.\nThe figures of ETH-USD are estimated", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_empty_journal_has_no_profit_and_no_fills()
    {
        using var folder = new TemporaryFolder();
        var path = folder.PathOf("bot.db");
        File.WriteAllBytes(path, []);

        Assert.Equal(new ToolRun(0, "", ""), await ToolRun.OfAsync("journal", path, "--pnl", "--json"));
        Assert.Equal("The journal is empty.\n", (await ToolRun.OfAsync("journal", path, "--pnl")).Output);
        Assert.Matches("^traded_at,.*,tag\n$", (await ToolRun.OfAsync("journal", path, "--csv")).Output);
    }

    private static string Fixture(int version) => Path.Combine(SharedData.RepositoryRoot, "tests", "TradingConnectors.Tests", "Journals", $"version-{version}.db");
}
