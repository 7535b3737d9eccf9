namespace TradingConnectors;

/// <summary>A running average that starts as the mean of its first values, and then moves part of the way to each new one.</summary>
internal sealed class Smoothing
{
    private readonly int _period;
    private readonly decimal _divisor;
    private decimal _sum;
    private int _count;

    private Smoothing(int period, decimal divisor)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(period);
        _period = period;
        _divisor = divisor;
    }

    /// <summary>Null until it has had a whole period of values.</summary>
    public decimal? Average { get; private set; }

    /// <summary>Gives a new value the weight 2 / (period + 1).</summary>
    public static Smoothing Exponential(int period) => new(period, (period + 1m) / 2);

    /// <summary>Gives a new value the weight 1 / period, as Wilder did for his RSI and ATR.</summary>
    public static Smoothing Wilder(int period) => new(period, period);

    public void Add(decimal value)
    {
        if (Average is { } average)
        {
            Average = average + ((value - average) / _divisor);
            return;
        }

        _sum += value;
        _count++;
        Average = _count == _period ? _sum / _period : null;
    }
}
