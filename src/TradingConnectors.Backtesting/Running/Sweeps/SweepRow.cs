namespace TradingConnectors.Backtesting;

/// <summary>What one set of parameters achieved in a <see cref="Sweep{TParameters}"/>.</summary>
/// <typeparam name="TParameters">One set.</typeparam>
public sealed class SweepRow<TParameters>
{
    internal SweepRow(TParameters parameters, ReportSummary? tuning, ReportSummary? test, Exception? error)
    {
        Parameters = parameters;
        Tuning = tuning;
        Test = test;
        Error = error;
    }

    /// <summary>The set.</summary>
    public TParameters Parameters { get; }

    /// <summary>The figures of the tuning period, which without a test period is the whole. Null if that run failed.</summary>
    public ReportSummary? Tuning { get; }

    /// <summary>The figures of the test period. Null if there is none, or if a run failed.</summary>
    public ReportSummary? Test { get; }

    /// <summary>What a run of this set threw; null if nothing.</summary>
    public Exception? Error { get; }
}
