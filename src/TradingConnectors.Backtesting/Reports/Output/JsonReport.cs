using System.Buffers;
using System.Text;
using System.Text.Json;

namespace TradingConnectors.Backtesting;

/// <summary>A report as JSON. Decimals are strings and times are ISO, in UTC.</summary>
internal static class JsonReport
{
    private const int Version = 1;
    private const int RatioDecimals = 6;

    public static string Write(ReportContent content)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("type", "REPORT");
            json.WriteNumber("version", Version);
            json.WriteString("title", content.Title);
            json.WriteBoolean("synthetic", content.SyntheticData is not null);
            json.WriteString("currency", content.Currency);
            WriteSummary(json, content);
            WriteObjects(json, "warnings", content.Warnings, warning =>
            {
                json.WriteString("code", warning.Code);
                json.WriteString("message", warning.Message);
            });
            WriteObjects(json, "markets", content.Markets, market => WriteMarket(json, market));
            WriteObjects(json, "tags", content.Tags, tag =>
            {
                json.WriteString("tag", tag.Profit.Tag);
                WriteProfit(json, tag.Venue, tag.Profit);
            });
            WriteSeries(json, ("equity", content.Equity), ("drawdown", content.Drawdown), ("trading_profit", content.TradingProfit), ("fees", content.Fees), ("funding", content.Funding));
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void WriteSummary(Utf8JsonWriter json, ReportContent content)
    {
        var summary = content.Summary;
        json.WriteString("start", summary.Start.UtcDateTime);
        json.WriteString("end", summary.End.UtcDateTime);
        json.WriteDecimal("starting_equity", summary.StartingEquity);
        json.WriteDecimal("net_profit", summary.NetProfit);
        json.WriteDecimal("return", summary.Return);
        json.WriteDecimal("trading_profit", summary.TradingProfit);
        json.WriteDecimal("fees", summary.Fees);
        json.WriteDecimal("funding", summary.Funding);
        json.WriteDecimal("volume", summary.Volume);
        json.WriteNumber("orders", content.Orders);
        json.WriteNumber("failed_orders", content.FailedOrders.Values.Sum());
        json.WriteNumber("fills", summary.Fills);
        json.WriteDecimal("maker_share", summary.MakerShare);
        json.WriteDecimal("max_drawdown", summary.MaxDrawdown);
        json.WriteDecimal("max_drawdown_share", summary.MaxDrawdownShare);
        WriteNumber(json, "sharpe", summary.Sharpe);
        WriteNumber(json, "sortino", summary.Sortino);
        WriteNumber(json, "ratio_period_seconds", content.Periods?.Length.TotalSeconds);
        WriteNumber(json, "ratio_periods", content.Periods?.Count);
    }

    private static void WriteMarket(Utf8JsonWriter json, MarketFigures market)
    {
        WriteProfit(json, market.Venue, market.Profit);
        json.WriteNumber("fills", market.Fills);
        json.WriteNumber("liquidations", market.Liquidations);
        json.WriteDecimal("maker_share", market.MakerShare);
        json.WriteDecimal("max_position", market.MaxPosition);
        WriteObjects(json, "markouts", market.Markouts, markout =>
        {
            json.WriteNumber("seconds", markout.Horizon.TotalSeconds);
            json.WriteDecimal("maker_bp", markout.Maker);
            json.WriteNumber("maker_fills", markout.MakerFills);
            json.WriteDecimal("taker_bp", markout.Taker);
            json.WriteNumber("taker_fills", markout.TakerFills);
        });
        WriteSeries(json, ("price", market.Price), ("position", market.Position), ("buys", market.Buys), ("sells", market.Sells), ("liquidations", market.LiquidationPrices));
    }

    private static void WriteProfit(Utf8JsonWriter json, string venue, ProfitSummary profit)
    {
        json.WriteString("venue", venue);
        json.WriteString("trading_pair", profit.TradingPair);
        json.WriteDecimal("position", profit.Position);
        json.WriteDecimal("net_profit", MarketFigures.NetProfitOf(profit));
        json.WriteDecimal("realized", profit.Realized);
        json.WriteDecimal("unrealized", profit.Unrealized);
        json.WriteDecimal("fees", profit.Fees);
        json.WriteDecimal("funding", profit.Funding);
        json.WriteDecimal("volume", profit.Volume);
    }

    private static void WriteSeries(Utf8JsonWriter json, params (string Key, IReadOnlyList<SeriesPoint> Points)[] series)
    {
        json.WriteStartObject("series");
        foreach (var (key, points) in series)
        {
            json.WriteStartArray(key);
            foreach (var point in points)
            {
                json.WriteStartArray();
                json.WriteStringValue(point.Time.UtcDateTime);
                json.WriteStringValue(Decimals.Text(point.Value));
                json.WriteEndArray();
            }

            json.WriteEndArray();
        }

        json.WriteEndObject();
    }

    private static void WriteObjects<T>(Utf8JsonWriter json, string key, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(key);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, string key, double? value)
    {
        if (value is { } known)
        {
            json.WriteNumber(key, Math.Round(known, RatioDecimals));
        }
        else
        {
            json.WriteNull(key);
        }
    }
}
