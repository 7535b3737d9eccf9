namespace TradingConnectors.Backtesting;

/// <summary>Finds a table's header below any title, and tells its separator and format.</summary>
internal static class TableDetector
{
    private const int NumbersInDataRow = 4;

    private static readonly char[] Separators = [',', ';', '\t', '|'];

    public static FileFormat? Detect(string head)
    {
        var lines = head.Replace("\r\n", "\n", StringComparison.Ordinal).Split(['\n', '\r'], DataLimits.TitleLines + 2);
        foreach (var (index, line) in lines.Take(DataLimits.TitleLines + 1).Index())
        {
            var splits = Separators.Where(line.Contains).Select(separator => (Separator: separator, Cells: TableRows.Split(line, separator))).ToList();
            foreach (var (separator, cells) in splits)
            {
                if ((FormatOf(new TableLayout(separator, index + 1, cells)) ?? BinanceFiles.WithoutHeader(separator, index, cells)) is { } format)
                {
                    return format;
                }
            }

            // Taking this for a title would silently drop a row.
            if (splits.Exists(split => IsData(split.Cells)))
            {
                return null;
            }
        }

        return null;
    }

    // One telling column is enough, so that the lack of another gets a message that names it.
    private static FileFormat? FormatOf(TableLayout header) => header switch
    {
        _ when header.Has("is_buyer_maker") || header.Has("best_bid_price") || header.Has("taker_buy_quote_volume") => BinanceFiles.Of(header),
        _ when header.Has("oracle_px") || header.Has("mark_px") => HyperliquidFiles.AssetContexts(header),
        _ when header.Has("funding_time") && header.Has("funding_rate") => TardisFiles.FundingHistory(header),
        _ when CandleTable.IsHeader(header) => CandleTable.Format("ohlcv", header),
        _ when header.Has("local_timestamp") || (header.Has("exchange") && header.Has("symbol")) => TardisFiles.Of(header),
        _ => null,
    };

    // pandas numbers the columns of a table that had no header.
    private static bool IsData(string[] cells)
    {
        var numbers = cells.Where(cell => Numbers.TryParse(cell, '.', out _) || Numbers.TryParse(cell, ',', out _)).ToList();
        return numbers.Count >= NumbersInDataRow && numbers.Index().Any(cell => cell.Item != Decimals.Text(cell.Index));
    }
}
