namespace TradingConnectors.Backtesting;

/// <summary>The periods that a run is cut into for its Sharpe and Sortino ratios.</summary>
internal readonly record struct RatioPeriods(TimeSpan Length, long Count)
{
    private static readonly TimeSpan Year = TimeSpan.FromDays(365);

    /// <summary>What scales the ratio of one period to a year, if the periods are independent.</summary>
    public double YearFactor => Math.Sqrt(Year / Length);

    /// <summary>The standard error of the yearly Sharpe ratio of a strategy whose true ratio is zero.</summary>
    public double SharpeError => YearFactor / Math.Sqrt(Count);
}
