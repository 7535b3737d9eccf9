namespace TradingConnectors.Backtesting;

/// <summary>The main figures of a run. Money is in the quote currency, and different quote currencies are added at face value.</summary>
public sealed class ReportSummary
{
    internal ReportSummary()
    {
    }

    /// <summary>When trading began, after any warm-up.</summary>
    public DateTimeOffset Start { get; internal init; }

    /// <summary>When the run ended.</summary>
    public DateTimeOffset End { get; internal init; }

    /// <summary>What the accounts were worth at the start; null if that is not known.</summary>
    public decimal? StartingEquity { get; internal init; }

    /// <summary>The trading profit, less fees, plus funding.</summary>
    public decimal NetProfit => Decimals.Trim(TradingProfit - Fees + Funding);

    /// <summary>The net profit as a fraction of the starting equity; null unless that is positive.</summary>
    public decimal? Return => StartingEquity > 0 ? Shares.Of(NetProfit, StartingEquity.Value) : null;

    /// <summary>The realized profit, plus that of the open positions at their last mark prices, before fees and funding.</summary>
    public decimal TradingProfit { get; internal init; }

    /// <summary>The fees that were paid, less rebates.</summary>
    public decimal Fees { get; internal init; }

    /// <summary>The funding that was received; negative if more was paid.</summary>
    public decimal Funding { get; internal init; }

    /// <summary>The value of all fills, buys and sells alike.</summary>
    public decimal Volume { get; internal init; }

    /// <summary>The number of fills, including liquidations.</summary>
    public long Fills { get; internal init; }

    /// <summary>The fraction of the volume that was filled as maker; null without fills.</summary>
    public decimal? MakerShare { get; internal init; }

    /// <summary>The largest fall of the equity from an earlier peak, in money. It is never negative, and is taken over every change of the equity.</summary>
    public decimal MaxDrawdown { get; internal init; }

    /// <summary>The largest fall as a fraction of its peak; null unless the starting equity is positive.</summary>
    public decimal? MaxDrawdownShare { get; internal init; }

    /// <summary>
    /// The mean change of the equity in a period, over its standard deviation, scaled to 365 days. The period is the longest of a day,
    /// an hour, a minute and a second that fits 30 times into the run. Null if none fits, or the changes do not vary.
    /// </summary>
    public double? Sharpe { get; internal init; }

    /// <summary>As <see cref="Sharpe"/>, but over the root mean square of the losses. Null if no period fits, or none had a loss.</summary>
    public double? Sortino { get; internal init; }
}
