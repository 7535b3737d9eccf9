namespace TradingConnectors.Workers;

/// <summary>All the source candles from one open time until another, oldest first and final. An interval that has none had no trades.</summary>
internal sealed record CandleRange(DateTimeOffset Since, DateTimeOffset Until, IReadOnlyList<Candle> Candles)
{
    public bool Covers(DateTimeOffset openTime) => Since <= openTime && openTime < Until;
}
