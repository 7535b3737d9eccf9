using System.Globalization;

namespace TradingConnectors.Backtesting.Tests.Data;

/// <summary>Writes Tardis's tables. A row starts with its time in seconds, or with two as in <c>1>1.5</c>.</summary>
internal static class Rows
{
    public static DateTimeOffset Start { get; } = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static string Trades(string market, params IEnumerable<string> rows) => Tardis(market, "id,side,price,amount", rows);

    public static string Deltas(string market, params IEnumerable<string> rows) => Tardis(market, "is_snapshot,side,price,amount", rows);

    public static string Books(string market, params IEnumerable<string> rows) => Tardis(market, "asks[0].price,asks[0].amount,bids[0].price,bids[0].amount", rows);

    public static string Quotes(string market, params IEnumerable<string> rows) => Tardis(market, "ask_amount,ask_price,bid_price,bid_amount", rows);

    public static string Ticker(string market, params IEnumerable<string> rows) =>
        Tardis(market, "funding_timestamp,funding_rate,predicted_funding_rate,open_interest,last_price,index_price,mark_price", rows);

    public static string Tardis(string market, string columns, params IEnumerable<string> rows) =>
        $"exchange,symbol,timestamp,local_timestamp,{columns}\n" + string.Concat(rows.Select(row =>
        {
            var cells = row.Split(',', 2);
            var times = cells[0].Split('>');
            return $"{market},{Microseconds(times[0])},{Microseconds(times[^1])},{cells[1]}\n";
        }));

    private static long Microseconds(string seconds) => (Start.ToUnixTimeSeconds() * 1_000_000) + (long)(decimal.Parse(seconds, CultureInfo.InvariantCulture) * 1_000_000);
}
