using System.Text.Json;
using System.Text.Json.Serialization;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

internal sealed record WireCandle(DateTimeOffset StartedAt, string Ticker, string Resolution, decimal Open, decimal High, decimal Low, decimal Close, decimal BaseTokenVolume, long Trades)
    : IJsonOnDeserialized
{
    public void OnDeserialized()
    {
        Plausible.RequireQuantities(High);
        if (Low < 0 || Low > Math.Min(Open, Close) || High < Math.Max(Open, Close) || BaseTokenVolume < 0 || Trades < 0)
        {
            throw new JsonException("A candle's prices contradict each other, or its volume is negative.");
        }
    }
}

/// <summary>A row that was skipped would pass for an interval without trades, so one that cannot be read fails them all.</summary>
internal sealed record WireCandles(WireCandle[] Candles) : IJsonOnDeserialized
{
    public void OnDeserialized() => Items.RequireNoNull(Candles);
}

internal sealed record WireFundingRate(decimal Rate, DateTimeOffset EffectiveAt, decimal? Price = null);

internal sealed record WireFundingRates(WireFundingRate[] HistoricalFunding) : IJsonOnDeserialized
{
    public void OnDeserialized() => Items.RequireNoNull(HistoricalFunding);
}
