namespace TradingConnectors;

/// <summary>A connector's candles, funding history and prices of all markets. None of it needs a key. All members are thread-safe.</summary>
/// <remarks>
/// Candles of every interval are counted from 1970-01-01 00:00 UTC, so a day opens at midnight UTC and a week on a Thursday.
/// An interval that the exchange lacks is built from the longest of <see cref="VenueCapabilities.CandleIntervals"/> that divides it.
/// </remarks>
public sealed class ConnectorMarketData
{
    private readonly StateGate _gate;
    private readonly MarketQueries _queries;
    private readonly CandleHistory _history;
    private readonly CandleStreams _streams;
    private readonly BackgroundWork _work;

    internal ConnectorMarketData(StateGate gate, MarketQueries queries, CandleHistory history, CandleStreams streams, BackgroundWork work)
    {
        (_gate, _queries, _history, _streams, _work) = (gate, queries, history, streams, work);
    }

    /// <inheritdoc cref="GetCandlesAsync(string, TimeSpan, int, CancellationToken)"/>
    public Task<IReadOnlyList<Candle>> GetCandlesAsync(string tradingPair, TimeSpan interval, int count) => GetCandlesAsync(tradingPair, interval, count, CancellationToken.None);

    /// <summary>Reads the latest closed candles, oldest first and without a gap. There are fewer than asked for if the exchange's history is shorter.</summary>
    /// <exception cref="ConnectorException">The pair is unknown, the interval cannot be built, or a page could not be read for 90 seconds.</exception>
    /// <exception cref="ArgumentException">It would take more than 100,000 of the exchange's candles.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<IReadOnlyList<Candle>> GetCandlesAsync(string tradingPair, TimeSpan interval, int count, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return ReadCandlesAsync(tradingPair, interval, grid => _history.ReadLastAsync(grid, count, RetryPolicy.Page, cancellationToken), cancellationToken);
    }

    /// <inheritdoc cref="GetCandlesAsync(string, TimeSpan, DateTimeOffset, DateTimeOffset, CancellationToken)"/>
    public Task<IReadOnlyList<Candle>> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until) =>
        GetCandlesAsync(tradingPair, interval, since, until, CancellationToken.None);

    /// <summary>Reads the closed candles that open at or after one time and before another, oldest first and without a gap, as far back as the exchange has them.</summary>
    /// <inheritdoc cref="GetCandlesAsync(string, TimeSpan, int, CancellationToken)" path="/exception"/>
    public Task<IReadOnlyList<Candle>> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        Times.RequireRange(since, until);
        return ReadCandlesAsync(tradingPair, interval, grid => _history.ReadRangeAsync(grid, since, until, RetryPolicy.Page, cancellationToken), cancellationToken);
    }

    /// <summary>
    /// Streams closed candles: first so many of history, and then each one as it closes, until the connector stops. They come in order,
    /// with no gap or repeat. The stream waits out an outage and then gives what was missed, and it does the same for a slow reader.
    /// </summary>
    /// <exception cref="ConnectorException">While reading: the pair is unknown, the interval cannot be built, or the exchange has dropped the candles that the reader needs next.</exception>
    /// <exception cref="ArgumentException">While reading: the history would take more than 100,000 of the exchange's candles.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public IAsyncEnumerable<Candle> WatchCandlesAsync(string tradingPair, TimeSpan interval, int history, CancellationToken cancellationToken)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(history);
        RequireCandles(tradingPair, interval);
        return _streams.WatchAsync(tradingPair, interval, (grid, token) => _history.ReadLastAsync(grid, history, RetryPolicy.PageOfStream, token), cancellationToken);
    }

    /// <summary>Streams the closed candles that open at or after a time, in the same way. To go on after a candle, pass its <see cref="Candle.CloseTime"/>.</summary>
    /// <inheritdoc cref="WatchCandlesAsync(string, TimeSpan, int, CancellationToken)" path="/exception"/>
    public IAsyncEnumerable<Candle> WatchCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, CancellationToken cancellationToken)
    {
        RequireCandles(tradingPair, interval);
        return _streams.WatchAsync(tradingPair, interval, (grid, token) => _history.ReadRangeAsync(grid, since, DateTimeOffset.MaxValue, RetryPolicy.PageOfStream, token), cancellationToken);
    }

    /// <inheritdoc cref="GetFundingRatesAsync(string, DateTimeOffset, DateTimeOffset, CancellationToken)"/>
    public Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until) =>
        GetFundingRatesAsync(tradingPair, since, until, CancellationToken.None);

    /// <summary>Reads the rates that a perpetual paid at or after one time and before another, oldest first.</summary>
    /// <exception cref="ConnectorException">The pair is unknown or spot, the range holds over 100,000 rates, or a page could not be read for 90 seconds.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        Times.RequireRange(since, until);
        RequireStarted();
        return _work.Call(() => _queries.GetFundingRatesAsync(tradingPair, since, until, cancellationToken));
    }

    /// <inheritdoc cref="GetAllPricesAsync(CancellationToken)"/>
    public Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync() => GetAllPricesAsync(CancellationToken.None);

    /// <summary>Reads the prices and funding rates of all markets, ordered by pair. A market whose prices are stale is left out.</summary>
    /// <exception cref="ConnectorException">They could not be read, or all are stale.</exception>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken)
    {
        RequireStarted();
        return _work.Call(() => _queries.GetAllPricesAsync(cancellationToken));
    }

    private Task<IReadOnlyList<Candle>> ReadCandlesAsync(string tradingPair, TimeSpan interval, Func<CandleGrid, Task<CandleHistory.Result>> read, CancellationToken cancellationToken)
    {
        RequireCandles(tradingPair, interval);
        return _work.Call<IReadOnlyList<Candle>>(async () =>
        {
            var grid = await _queries.FindCandlesAsync(tradingPair, interval, cancellationToken);
            return (await read(grid)).Candles;
        });
    }

    private void RequireCandles(string tradingPair, TimeSpan interval)
    {
        ArgumentNullException.ThrowIfNull(tradingPair);
        if (interval <= TimeSpan.Zero || interval > CandleGrid.LongestInterval)
        {
            throw new ArgumentOutOfRangeException(nameof(interval), "A candle's interval must be above zero and at most 366 days.");
        }

        RequireStarted();
    }

    private void RequireStarted() => _gate.Update(state => state.Readiness.RequireStarted());
}
