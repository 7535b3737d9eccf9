using System.Text.Json;
using TradingConnectors.Sqlite;
using TradingConnectors.Testing;

namespace TradingConnectors.Cli.Tests;

public sealed class ReportFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private string Page => _folder.PathOf("report.html");

    [Fact]
    public async Task A_running_bots_report_has_its_realized_profit_and_says_what_a_journal_cannot_know()
    {
        await using var bot = await JournalledBot.StartAsync();
        await bot.TradeAsync(JournalledBot.Order(Side.Buy, 2, 3000) with { Tag = "<b>\u001b[2J" });
        await bot.TradeAsync(JournalledBot.Order(Side.Sell, 0.5m, 3010));
        await bot.TradeAsync(JournalledBot.Order(Side.Sell, 0.5m, 2980));

        var text = await ToolRun.OfAsync("journal", bot.Path, "--report", Page);
        var json = Assert.Single((await ToolRun.OfAsync("journal", bot.Path, "--report", Page, "--json")).Lines);

        // Gains of 5 and -10, and a rebate of 0.0001 on 8,995. The last fill is the fall: 10, less its rebate of 0.149.
        Assert.Equal("-4.1005", json.GetProperty("net_profit").GetString());
        Assert.Equal("9.851", json.GetProperty("max_drawdown").GetString());
        Assert.Equal(["0", "0.6", "5.7505", "-4.1005"], Values(json, "equity"));
        Assert.Equal(JsonValueKind.Null, json.GetProperty("return").ValueKind);
        Assert.Equal(["NO_MARKS", "FEW_FILLS", "SHORT_PERIOD", "OPEN_POSITION"], Codes(json));
        Assert.StartsWith("Journal of account 'alice' on local\n", text.Output, StringComparison.Ordinal);
        Assert.Contains("-4.10  realized only", text.Output, StringComparison.Ordinal);
        Assert.Contains(@"<td>&lt;b&gt;\u001b[2J</td>", File.ReadAllText(Page), StringComparison.Ordinal);
    }

    [Fact]
    public async Task After_retention_the_totals_stay_whole_and_the_charts_go_on_from_the_true_position()
    {
        await using var bot = await JournalledBot.StartAsync(new SqliteJournalOptions { MaxEvents = 12 });
        for (var round = 0; round < 6; round++)
        {
            await bot.TradeAsync(JournalledBot.Order(Side.Buy, 1, 3000));
        }

        await bot.TradeAsync(JournalledBot.Order(Side.Sell, 2, 3010));

        var json = Assert.Single((await ToolRun.OfAsync("journal", bot.Path, "--report", Page, "--json")).Lines);

        Assert.InRange(json.GetProperty("fills").GetInt32(), 2, 6);
        Assert.Equal("24020", json.GetProperty("volume").GetString());
        Assert.Equal(["6", "4"], Values(json.GetProperty("markets")[0], "position")[^2..]);
        Assert.Equal("20", Values(json, "trading_profit")[^1]);
        Assert.Contains("EVENTS_MISSING", Codes(json));
    }

    [Theory]
    [InlineData(1, "-1.5375")]
    [InlineData(2, "-1.5")]
    [InlineData(3, "98.9625")]
    public async Task A_journal_of_any_version_gives_a_report(int version, string net)
    {
        var json = Assert.Single((await ToolRun.OfAsync("journal", Copy(version, "bot.db"), "--report", Page, "--json")).Lines);

        Assert.Equal(net, json.GetProperty("net_profit").GetString());
        Assert.Contains("<svg", File.ReadAllText(Page), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("bot.db", "bot.db", "which must end in .html")]
    [InlineData("bot.html", "bot.html", "names the journal itself")]
    [InlineData("bot.db", "missing/report.html", "The report cannot be written: ")]
    public async Task A_file_that_must_not_or_cannot_be_written_is_refused(string journal, string report, string cause)
    {
        var path = Copy(3, journal);
        var before = File.ReadAllBytes(path);

        var run = await ToolRun.OfAsync("journal", path, "--report", _folder.PathOf(report));

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(cause, run.Errors, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(path));
    }

    [Theory]
    [InlineData("--json", "The journal has no events")]
    [InlineData("--csv", "only with --json")]
    [InlineData("--resume", "only with --json")]
    public async Task An_empty_journal_or_another_option_writes_no_report(string option, string cause)
    {
        File.WriteAllBytes(_folder.PathOf("bot.db"), []);

        var run = await ToolRun.OfAsync("journal", _folder.PathOf("bot.db"), "--report", Page, option);

        Assert.Contains(cause, run.Errors, StringComparison.Ordinal);
        Assert.False(File.Exists(Page));
    }

    public void Dispose() => _folder.Dispose();

    private static string[] Values(JsonElement owner, string series) => [.. owner.GetProperty("series").GetProperty(series).EnumerateArray().Select(point => point[1].GetString()!)];

    private static string[] Codes(JsonElement report) => [.. report.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetProperty("code").GetString()!)];

    private string Copy(int version, string name)
    {
        File.Copy(Path.Combine(SharedData.RepositoryRoot, "tests", "TradingConnectors.Tests", "Journals", $"version-{version}.db"), _folder.PathOf(name));
        return _folder.PathOf(name);
    }
}
