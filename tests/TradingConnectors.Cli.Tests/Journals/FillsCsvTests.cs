using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace TradingConnectors.Cli.Tests;

public sealed class FillsCsvTests
{
    [Fact]
    public async Task Each_fill_is_a_row_whoever_placed_its_order_and_a_rebate_is_a_negative_number()
    {
        await using var bot = await JournalledBot.StartAsync();
        await bot.TradeAsync(JournalledBot.Order(Side.Buy, 0.5m, 2999.5m) with { ClientOrderId = new("007"), Tag = "bid" });
        var elsewhere = JournalledBot.Order(Side.Sell, 0.25m, 3001);
        bot.Exchange.Place("bob", elsewhere with { Side = Side.Buy });
        await bot.Exchange.StepAsync();
        bot.Exchange.Place("alice", elsewhere with { Type = OrderType.ImmediateOrCancel });
        await bot.StepUntilAsync<PositionChanged>(changed => changed.Position.Amount == 0.25m);

        var rows = await ExportAsync(bot);

        var own = bot.Published.OfType<OrderFilled>().First();
        Assert.Equal(2, rows.Count);
        Assert.Equal("ETH-USD BUY 2999.5 0.5 USDC MAKER ORDER false '007 bid", Cells(rows[0], "trading_pair side price amount fee_currency liquidity origin external client_order_id tag"));
        Assert.Equal("SELL 3001 0.25 TAKER true ", Cells(rows[1], "side price amount liquidity external tag"));
        Assert.StartsWith("-0.", rows[0]["fee"], StringComparison.Ordinal);
        Assert.Equal(own.Fee, decimal.Parse(rows[0]["fee"], CultureInfo.InvariantCulture));
        Assert.Equal(own.TradedAt, DateTimeOffset.Parse(rows[0]["traded_at"], CultureInfo.InvariantCulture), TimeSpan.FromMilliseconds(1));
        Assert.Equal($"'{own.TradeId}", rows[0]["trade_id"]);
    }

    [Fact]
    public async Task A_tag_stays_in_its_cell_whichever_separators_the_spreadsheet_splits_at()
    {
        string[] tags = ["a,b", "say \"hi\"", "two\nlines", "a;=1+1", "a\t=1+1", "größe 📈"];
        await using var bot = await JournalledBot.StartAsync();
        foreach (var tag in tags)
        {
            await bot.TradeAsync(JournalledBot.Order(Side.Buy, 0.1m, 3000) with { Tag = tag });
        }

        Assert.Equal(tags, (await ExportAsync(bot)).Select(row => row["tag"]));
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("+1")]
    [InlineData("-2+3")]
    [InlineData("@SUM(A1)")]
    [InlineData("\t=1")]
    [InlineData("\r=1")]
    [InlineData(" =1")]
    [InlineData("＝1")]
    [InlineData("007")]
    [InlineData("1e5")]
    [InlineData("12345678901234567890")]
    [InlineData("(5)")]
    [InlineData("$5")]
    [InlineData("1/2")]
    [InlineData("2026-01-05")]
    [InlineData("#N/A")]
    [InlineData("True")]
    [InlineData("SEPT2")]
    [InlineData("March 5, 2026")]
    [InlineData("Mon, 5 Jan 2026")]
    [InlineData("USD 100")]
    [InlineData("'quoted")]
    public void Text_that_a_spreadsheet_would_interpret_gets_an_apostrophe(string text) => Assert.Equal($"'{text}", SpreadsheetText.Protect(text));

    [Theory]
    [InlineData("grid-1")]
    [InlineData("market 5")]
    [InlineData("USDC")]
    [InlineData("true range")]
    [InlineData("a=b")]
    public void Other_text_is_left_as_it_is(string text) => Assert.Equal(text, SpreadsheetText.Protect(text));

    [Fact]
    public void Characters_that_would_steer_a_terminal_are_spelt_out() => Assert.Equal(@"a\u001b[2J\u009b\u0000", SpreadsheetText.Protect("a\u001b[2J\u009b\0"));

    private static string Cells(Dictionary<string, string> row, string names) => string.Join(' ', names.Split(' ').Select(name => row[name]));

    /// <summary>Reads the export with a parser that shares nothing with its writer.</summary>
    private static async Task<List<Dictionary<string, string>>> ExportAsync(JournalledBot bot)
    {
        var run = await ToolRun.OfAsync("journal", bot.Path, "--csv");
        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        using var parser = new TextFieldParser(new StringReader(run.Output)) { Delimiters = [",", ";", "\t"], TrimWhiteSpace = false };
        var names = parser.ReadFields()!;
        List<Dictionary<string, string>> rows = [];
        while (parser.ReadFields() is { } cells)
        {
            Assert.Equal(names.Length, cells.Length);
            rows.Add(names.Zip(cells).ToDictionary());
        }

        return rows;
    }
}
