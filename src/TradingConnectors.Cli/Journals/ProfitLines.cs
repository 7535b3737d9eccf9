using System.Text.Json.Nodes;
using TradingConnectors.Sqlite;

namespace TradingConnectors.Cli;

/// <summary>A journal's profit by pair. A journal has no mark prices, so unrealized profit is left out.</summary>
internal static class ProfitLines
{
    /// <summary>How many decimals of money the table shows, which are all that USDC has.</summary>
    private const int ShownDecimals = 6;

    public static IEnumerable<string> Json(JournalContents journal) => journal.Profit().ByPair.Select(pair => new JsonObject
    {
        ["trading_pair"] = pair.TradingPair,
        ["position"] = Decimals.Text(pair.Position),
        ["realized"] = Decimals.Text(pair.Realized),
        ["fees"] = Decimals.Text(pair.Fees),
        ["funding"] = Decimals.Text(pair.Funding),
        ["volume"] = Decimals.Text(pair.Volume),
    }.ToJsonString());

    public static IEnumerable<string> Table(JournalContents journal)
    {
        if (journal.Owner is not { } owner)
        {
            return [JournalTables.Empty];
        }

        var profit = journal.Profit();
        var table = new TextTable("PAIR", "POSITION", "REALIZED", "FEES PAID", "FUNDING RECEIVED", "VOLUME");
        var rows = profit.ByPair.Select(Row).ToList();
        foreach (var row in rows)
        {
            table.Measure(row);
        }

        var since = profit.Since is { } time ? $" since {JournalTables.Time(time)} UTC" : "";
        var total = profit.Total;
        return
        [
            $"Profit of {UserText.Escape(owner)}{since}.",
            .. table.Lines("Pairs", rows),
            "",
            $"Realized, less fees, plus funding: {Money(total.Realized - total.Fees + total.Funding)}",
            .. profit.ByPair.SelectMany(Caveats).Select(UserText.Escape),
        ];
    }

    private static string[] Row(ProfitSummary pair) =>
        [pair.TradingPair!, Decimals.Text(pair.Position), Money(pair.Realized), Money(pair.Fees), Money(pair.Funding), Money(pair.Volume)];

    private static IEnumerable<string> Caveats(ProfitSummary pair)
    {
        if (pair.Position != 0)
        {
            yield return $"That leaves out the unrealized profit of {pair.TradingPair}, because a journal has no prices.";
        }

        foreach (var (asset, fee) in pair.OtherFees.OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            yield return $"That leaves out fees of {Decimals.Text(fee)} {asset} on {pair.TradingPair}.";
        }

        if (pair.IsEstimated)
        {
            yield return $"The figures of {pair.TradingPair} are estimated, because its position moved by a fill that the bot has not seen.";
        }
    }

    private static string Money(decimal value) => Decimals.Text(Math.Round(value, ShownDecimals));
}
