namespace TradingConnectors.Backtesting;

/// <summary>
/// The mean and spread of the equity's change in each period of one length. Changes serve instead of percentage returns, because
/// they also exist where the capital is unknown or has been lost. They give the same ratios as returns on a fixed capital.
/// </summary>
internal sealed class PeriodChanges(DateTimeOffset start, TimeSpan length, decimal startingEquity)
{
    private long _periodEnd = start.UtcTicks + length.Ticks;
    private decimal _opening = startingEquity;
    private long _count;
    private double _mean;
    private double _squaredDeviations;
    private double _squaredLosses;

    public RatioPeriods Periods => new(length, _count);

    public double? Sharpe => _squaredDeviations > 0 ? _mean / Math.Sqrt(_squaredDeviations / (_count - 1)) * Periods.YearFactor : null;

    public double? Sortino => _squaredLosses > 0 ? _mean / Math.Sqrt(_squaredLosses / _count) * Periods.YearFactor : null;

    /// <summary>Closes the periods that ended before this time. The equity has had this value since before the first of those ends.</summary>
    public void CloseBefore(long ticks, decimal equity)
    {
        if (ticks <= _periodEnd)
        {
            return;
        }

        var unchanged = (ticks - 1 - _periodEnd) / length.Ticks;
        Add((double)(equity - _opening), times: 1);
        Add(0, unchanged);
        _opening = equity;
        _periodEnd += (unchanged + 1) * length.Ticks;
    }

    // Welford's update, which stays accurate where a sum of squares would cancel.
    private void Add(double change, long times)
    {
        var deviation = change - _mean;
        var weight = (double)times / (_count + times);
        _squaredDeviations += deviation * deviation * _count * weight;
        _mean += deviation * weight;
        _squaredLosses += change < 0 ? change * change * times : 0;
        _count += times;
    }
}
