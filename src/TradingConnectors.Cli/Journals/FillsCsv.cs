using System.Globalization;
using System.Text.Json;
using CsvHelper;

namespace TradingConnectors.Cli;

/// <summary>The fills as CSV. Columns and codes have the names that they have in the events' JSON.</summary>
internal static class FillsCsv
{
    private static readonly (string Name, Func<JournalFill, string> Cell)[] Columns =
    [
        ("traded_at", fill => fill.Trade.Timestamp.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture)),
        ("trading_pair", fill => SpreadsheetText.Protect(fill.Trade.TradingPair)),
        ("side", fill => Code(fill.Trade.Side)),
        ("price", fill => Decimals.Text(fill.Trade.Price)),
        ("amount", fill => Decimals.Text(fill.Trade.Amount)),
        ("fee", fill => Decimals.Text(fill.Trade.Fee)),
        ("fee_currency", fill => SpreadsheetText.Protect(fill.Trade.FeeCurrency)),
        ("liquidity", fill => Code(fill.Trade.Liquidity)),
        ("origin", fill => Code(fill.Trade.Origin)),
        ("external", fill => fill.Order is { IsExternal: false } ? "false" : "true"),
        ("sequence", fill => fill.Sequence.ToString(CultureInfo.InvariantCulture)),
        ("trade_id", fill => SpreadsheetText.Protect(fill.Trade.TradeId)),
        ("exchange_order_id", fill => SpreadsheetText.Protect((fill.Trade.ExchangeOrderId ?? fill.Order?.ExchangeOrderId)?.ToString())),
        ("client_order_id", fill => SpreadsheetText.Protect(fill.Order?.ClientOrderId.ToString())),
        ("tag", fill => SpreadsheetText.Protect(fill.Order?.Tag)),
    ];

    public static void Write(IEnumerable<ConnectorEvent> events, TextWriter output)
    {
        using var csv = CsvWriter.Create(output, CsvWriterOptions.Default with { NewLine = "\n" }, leaveOpen: true);
        csv.WriteRecord(Array.ConvertAll(Columns, column => column.Name));
        foreach (var fill in JournalFill.Among(events))
        {
            foreach (var column in Columns)
            {
                // Spreadsheets also split at these by default, and the rest of the text would start a cell of its own.
                var cell = column.Cell(fill);
                csv.WriteField(cell, cell.AsSpan().ContainsAny(';', '\t') ? CsvQuoting.Always : CsvQuoting.WhenNeededOrWhitespace);
            }

            csv.EndRecord();
        }
    }

    private static string Code(Enum value) => JsonNamingPolicy.SnakeCaseUpper.ConvertName(value.ToString());
}
