namespace TradingConnectors.Backtesting;

/// <summary>One market's candles or funding rates: how they are read from the exchange, and written as rows.</summary>
internal sealed class HistorySeries
{
    // Four of the connector's pages.
    private const int SourceCandlesInBatch = 4 * CandleGrid.PageSize;
    private static readonly TimeSpan FundingBatch = TimeSpan.FromHours(1_600);

    // Exchanges pay every one to eight hours, a moment after the hour.
    private static readonly TimeSpan MaxFundingSpacing = TimeSpan.FromHours(8) + TimeSpan.FromMinutes(1);

    public required string TradingPair { get; init; }

    /// <summary>Its part of the file's name.</summary>
    public required string Type { get; init; }

    /// <summary>What a sentence calls its rows.</summary>
    public required string Noun { get; init; }

    /// <summary>The columns after the exchange and the symbol. The first holds the row's time.</summary>
    public required string[] Columns { get; init; }

    /// <summary>The longest that two rows lie apart if none is missing.</summary>
    public required TimeSpan Spacing { get; init; }

    /// <summary>How much is read before it is written, and so the most that an interruption loses.</summary>
    public required TimeSpan Batch { get; init; }

    /// <summary>Reads the rows at or after one time and before another, oldest first.</summary>
    public required Func<DateTimeOffset, DateTimeOffset, CancellationToken, Task<List<Row>>> ReadAsync { get; init; }

    public static HistorySeries Candles(Connector connector, string pair, TimeSpan interval)
    {
        var source = CandleGrid.SourceFor(interval, connector.Capabilities.CandleIntervals) ?? interval;
        return new HistorySeries
        {
            TradingPair = pair,
            Type = $"candles_{CandleGrid.Text(interval)}",
            Noun = $"{CandleGrid.Text(interval)} candles",
            Columns = ["open_time", "close_time", "open", "high", "low", "close", "volume", "trades"],
            Spacing = interval,
            Batch = interval * Math.Max(1, Math.Floor(SourceCandlesInBatch * (source / interval))),
            ReadAsync = async (since, until, token) => [.. (await connector.MarketData.GetCandlesAsync(pair, interval, since, until, token)).Select(RowOf)],
        };
    }

    public static HistorySeries Funding(Connector connector, string pair) => new()
    {
        TradingPair = pair,
        Type = "funding",
        Noun = "funding rates",
        Columns = ["funding_time", "funding_rate", "price"],
        Spacing = MaxFundingSpacing,
        Batch = FundingBatch,
        ReadAsync = async (since, until, token) => [.. (await connector.MarketData.GetFundingRatesAsync(pair, since, until, token)).Select(RowOf)],
    };

    private static Row RowOf(Candle candle)
    {
        decimal[] figures = [candle.Open, candle.High, candle.Low, candle.Close, candle.Volume, candle.TradeCount];
        return new Row(candle.OpenTime, $"{MessageText.Time(candle.CloseTime)},{string.Join(',', figures.Select(figure => Decimals.Text(figure)))}");
    }

    private static Row RowOf(HistoricalFundingRate paid) => new(paid.Timestamp, $"{Decimals.Text(paid.Rate)},{(paid.Price is { } price ? Decimals.Text(price) : "")}");

    /// <summary>A row's time, and its cells after that.</summary>
    internal readonly record struct Row(DateTimeOffset Time, string Cells);
}
