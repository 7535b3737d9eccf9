using System.Collections.Concurrent;

namespace TradingConnectors.Testing;

/// <summary>Reads a stream of candles in the background, until its connector stops.</summary>
public sealed class StreamedCandles
{
    private readonly ConcurrentQueue<Candle> _candles = new();
    private readonly Task _reading;

    public StreamedCandles(Connector connector, string tradingPair, TimeSpan interval, int history)
    {
        _reading = ReadAsync(connector.MarketData.WatchCandlesAsync(tradingPair, interval, history, CancellationToken.None));
    }

    /// <summary>The candles so far. If the stream has failed, this throws its error.</summary>
    public IReadOnlyList<Candle> All => _reading.Exception is { } error ? throw error : [.. _candles];

    public bool HasReached(DateTimeOffset closeTime) => All.Any(candle => candle.CloseTime >= closeTime);

    private async Task ReadAsync(IAsyncEnumerable<Candle> stream)
    {
        await foreach (var candle in stream)
        {
            _candles.Enqueue(candle);
        }
    }
}
