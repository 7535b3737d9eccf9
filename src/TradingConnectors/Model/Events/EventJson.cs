using System.Text.Json;

namespace TradingConnectors;

/// <summary>How values are spelt in the JSON form of events.</summary>
internal static class EventJson
{
    public static void WriteDecimal(this Utf8JsonWriter json, string key, decimal? value) =>
        json.WriteString(key, value is { } number ? Decimals.Text(number) : null);

    public static void WriteCode<T>(this Utf8JsonWriter json, string key, T value)
        where T : struct, Enum =>
        json.WriteString(key, JsonNamingPolicy.SnakeCaseUpper.ConvertName(value.ToString()));

    public static void WriteCode<T>(this Utf8JsonWriter json, string key, T? value)
        where T : struct, Enum
    {
        if (value is { } code)
        {
            json.WriteCode(key, code);
        }
        else
        {
            json.WriteNull(key);
        }
    }

    // As a decimal, because a test clock may stand in a year that 64 bits of nanoseconds cannot reach.
    public static void WriteUnixNanoseconds(this Utf8JsonWriter json, string key, DateTimeOffset time) =>
        json.WriteNumber(key, (time - DateTimeOffset.UnixEpoch).Ticks * (decimal)TimeSpan.NanosecondsPerTick);

    public static void WriteTrade(this Utf8JsonWriter json, FillReport fill)
    {
        json.WriteString("trade_id", fill.TradeId);
        json.WriteDecimal("price", fill.Price);
        json.WriteDecimal("amount", fill.Amount);
        json.WriteDecimal("fee", fill.Fee);
        json.WriteString("fee_currency", fill.FeeCurrency);
        json.WriteCode("liquidity", fill.Liquidity);
        json.WriteUnixNanoseconds("traded_at", fill.Timestamp);
    }
}
