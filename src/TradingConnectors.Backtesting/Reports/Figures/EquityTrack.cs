namespace TradingConnectors.Backtesting;

/// <summary>Follows the equity. The drawdown and the ratios see every value, although the series are thinned.</summary>
internal sealed class EquityTrack
{
    private const int MinPeriods = 30;

    private static readonly TimeSpan[] PeriodLengths = [TimeSpan.FromDays(1), TimeSpan.FromHours(1), TimeSpan.FromMinutes(1), TimeSpan.FromSeconds(1)];

    private readonly PeriodChanges[] _changes;
    private decimal _peak;
    private decimal _trough;

    public EquityTrack(DateTimeOffset start, decimal equity)
    {
        Value = _peak = _trough = equity;
        _changes = Array.ConvertAll(PeriodLengths, length => new PeriodChanges(start, length, equity));
        Equity = new ThinnedSeries(start, ThinnedSeries.LineBuckets);
        Drawdown = new ThinnedSeries(start, ThinnedSeries.LineBuckets);
        Equity.Add(start, equity);
        Drawdown.Add(start, 0);
    }

    public decimal Value { get; private set; }

    public ThinnedSeries Equity { get; }

    /// <summary>How far the equity is below its peak, as a positive amount.</summary>
    public ThinnedSeries Drawdown { get; }

    public decimal MaxDrawdown { get; private set; }

    /// <summary>It can be of another fall than <see cref="MaxDrawdown"/>: a smaller one from a lower peak.</summary>
    public decimal MaxDrawdownShare { get; private set; }

    public void Set(DateTimeOffset time, decimal equity)
    {
        if (equity == Value)
        {
            return;
        }

        foreach (var changes in _changes)
        {
            changes.CloseBefore(time.UtcTicks, Value);
        }

        Value = equity;
        if (equity > _peak)
        {
            _peak = _trough = equity;
        }
        else if (equity < _trough)
        {
            _trough = equity;
            MaxDrawdown = Math.Max(MaxDrawdown, _peak - equity);
            MaxDrawdownShare = Math.Max(MaxDrawdownShare, Shares.Of(_peak - equity, _peak) ?? 0);
        }

        Equity.Add(time, equity);
        Drawdown.Set(time, _peak - equity);
    }

    /// <summary>The changes over the longest period that fits often enough; null if none does. A last, unfinished period is left out.</summary>
    public PeriodChanges? Finish(DateTimeOffset end)
    {
        foreach (var changes in _changes)
        {
            changes.CloseBefore(end.UtcTicks + 1, Value);
        }

        return Array.Find(_changes, changes => changes.Periods.Count >= MinPeriods);
    }
}
