using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>One market's candles of one interval: how to ask for them, and how to read them.</summary>
internal sealed class CandleSource(Market market, TimeSpan interval)
{
    // The exchange also has 3d, 1w and 1M, and does not say where those begin. The connector builds long intervals from days.
    private static readonly OrderedDictionary<TimeSpan, string> Names = new()
    {
        [TimeSpan.FromMinutes(1)] = "1m",
        [TimeSpan.FromMinutes(3)] = "3m",
        [TimeSpan.FromMinutes(5)] = "5m",
        [TimeSpan.FromMinutes(15)] = "15m",
        [TimeSpan.FromMinutes(30)] = "30m",
        [TimeSpan.FromHours(1)] = "1h",
        [TimeSpan.FromHours(2)] = "2h",
        [TimeSpan.FromHours(4)] = "4h",
        [TimeSpan.FromHours(8)] = "8h",
        [TimeSpan.FromHours(12)] = "12h",
        [TimeSpan.FromDays(1)] = "1d",
    };

    public static IReadOnlyList<TimeSpan> Intervals { get; } = [.. Names.Keys];

    public string TradingPair => market.Rule.TradingPair;

    public string Coin => market.Coin;

    public TimeSpan Interval => interval;

    public string IntervalName { get; } =
        Names.GetValueOrDefault(interval) ?? throw new ArgumentOutOfRangeException(nameof(interval), interval, "Hyperliquid has no candles of that interval.");

    /// <summary>Translates a row of a query or a frame. The present is in Unix milliseconds.</summary>
    /// <exception cref="JsonException">It is not a possible candle of this market and interval.</exception>
    public Candle Translate(JsonElement row, long present)
    {
        var candle = row.Read(WireJson.Default.WireCandle);
        if (candle.Coin != Coin || candle.Interval != IntervalName || candle.OpenTime % (long)interval.TotalMilliseconds != 0)
        {
            throw new JsonException("A candle is of another market or interval.");
        }

        Plausible.RequireQuantities(candle.High);
        if (candle.Low <= 0 || candle.Low > Math.Min(candle.Open, candle.Close) || candle.High < Math.Max(candle.Open, candle.Close) || candle.Volume < 0 || candle.Trades < 0)
        {
            throw new JsonException("A candle has impossible prices or an impossible volume.");
        }

        return new Candle
        {
            TradingPair = TradingPair,
            OpenTime = Plausible.Time(candle.OpenTime, present),
            Interval = interval,
            Open = candle.Open,
            High = candle.High,
            Low = candle.Low,
            Close = candle.Close,

            // The exchange prints the volume from a binary float, as in 3495670.8399999999, although every trade is a whole number of lots.
            Volume = decimal.Round(candle.Volume, market.Rule.AmountStep.Scale),
            TradeCount = candle.Trades,
        };
    }
}
