using System.Collections;

namespace TradingConnectors;

/// <summary>
/// The latest closed candles of one market and interval, oldest first. It is empty until its history has arrived, and stays shorter
/// than was asked for while the exchange has no more. It changes only between callbacks.
/// </summary>
public sealed class CandleSeries : IReadOnlyList<Candle>
{
    private readonly List<Candle> _candles = [];
    private IReadOnlyList<decimal>? _closes;

    internal CandleSeries(string tradingPair, TimeSpan interval, int capacity)
    {
        TradingPair = tradingPair;
        Interval = interval;
        Capacity = capacity;
    }

    /// <summary>The market, in the venue's spelling.</summary>
    public string TradingPair { get; }

    /// <summary>How long each candle lasts.</summary>
    public TimeSpan Interval { get; }

    /// <summary>How many candles it holds.</summary>
    public int Count => _candles.Count;

    /// <summary>The newest candle.</summary>
    /// <exception cref="InvalidOperationException">The series is empty.</exception>
    public Candle Last => Count > 0 ? _candles[^1] : throw new InvalidOperationException($"No candle of {TradingPair} has arrived yet: check Count first.");

    /// <summary>The closing prices, oldest first. The list is a copy that later candles do not change.</summary>
    public IReadOnlyList<decimal> Closes => _closes ??= _candles.ConvertAll(candle => candle.Close).AsReadOnly();

    internal int Capacity { get; }

    /// <summary>A candle by its place, where 0 is the oldest.</summary>
    public Candle this[int index] => _candles[index];

    /// <inheritdoc/>
    public IEnumerator<Candle> GetEnumerator() => _candles.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal void Add(IEnumerable<Candle> candles)
    {
        _candles.AddRange(candles);
        _candles.RemoveRange(0, Math.Max(0, Count - Capacity));
        _closes = null;
    }
}
