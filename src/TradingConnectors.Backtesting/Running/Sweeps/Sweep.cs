using System.Runtime.ExceptionServices;

namespace TradingConnectors.Backtesting;

/// <summary>Runs one backtest for each of many sets of parameters, on all cores. The results do not depend on how many run at once.</summary>
/// <typeparam name="TParameters">One set, such as a record or a tuple. Its <c>ToString</c> names its row in the table.</typeparam>
public sealed class Sweep<TParameters>
{
    private const int MaxSets = 100_000;

    private readonly Backtest _backtest;
    private readonly Func<Backtest, TParameters, CancellationToken, Task<BacktestResult>> _run;

    /// <summary>Makes a sweep over a strategy's parameters.</summary>
    /// <param name="backtest">The data and the whole period. Its callbacks are called by several runs at once.</param>
    /// <param name="create">Makes a new strategy for a set, on any thread.</param>
    public Sweep(Backtest backtest, Func<TParameters, Strategy> create)
        : this(backtest, (period, parameters, cancellationToken) => period.RunAsync(create(parameters), cancellationToken))
    {
        ArgumentNullException.ThrowIfNull(create);
    }

    /// <summary>Makes a sweep that can run an async function, or vary the backtest itself, such as its latency.</summary>
    /// <param name="backtest">The data and the whole period. Its callbacks are called by several runs at once.</param>
    /// <param name="run">Runs a set on the backtest that it is given, which has the tuning or the test period.</param>
    public Sweep(Backtest backtest, Func<Backtest, TParameters, CancellationToken, Task<BacktestResult>> run)
    {
        ArgumentNullException.ThrowIfNull(backtest);
        ArgumentNullException.ThrowIfNull(run);
        _backtest = backtest;
        _run = run;
    }

    /// <summary>
    /// When the tuning period ends and the test period begins. Each set is run on both, each time with a new strategy and a new
    /// account. By default there is no test period.
    /// </summary>
    public DateTimeOffset? TestStart { get; init; }

    /// <summary>How many backtests run at once. The default is the number of cores.</summary>
    public int MaxParallelism { get; init; } = Environment.ProcessorCount;

    /// <summary>Is told how many sets are done, after each one, on any thread.</summary>
    public IProgress<int>? Progress { get; init; }

    /// <inheritdoc cref="RunAsync(IEnumerable{TParameters}, CancellationToken)"/>
    public Task<SweepResult<TParameters>> RunAsync(IEnumerable<TParameters> sets) => RunAsync(sets, CancellationToken.None);

    /// <summary>Runs 1 to 100,000 sets. A set that fails has its error in its row. If no set has a result, the first error is thrown.</summary>
    /// <exception cref="ArgumentException">A setting or the number of sets is out of range.</exception>
    /// <exception cref="MarketDataException">The data cannot be read.</exception>
    public async Task<SweepResult<TParameters>> RunAsync(IEnumerable<TParameters> sets, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(sets);
        List<TParameters> given = [.. sets.Take(MaxSets + 1)];
        Validate(given.Count);

        var rows = new SweepRow<TParameters>[given.Count];
        var done = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = MaxParallelism, CancellationToken = cancellationToken };
        await Parallel.ForAsync(0, given.Count, options, async (index, token) =>
        {
            rows[index] = await RunSetAsync(given[index], token).ConfigureAwait(false);
            Progress?.Report(Interlocked.Increment(ref done));
        }).ConfigureAwait(false);

        if (Array.TrueForAll(rows, row => row.Error is not null))
        {
            ExceptionDispatchInfo.Throw(rows[0].Error!);
        }

        return new SweepResult<TParameters>(rows, hasTestPeriod: TestStart is not null);
    }

    private void Validate(int sets)
    {
        _backtest.Validate();
        var fault = sets is 0 or > MaxSets ? "A sweep takes 1 to 100,000 sets of parameters."
            : MaxParallelism < 1 ? "Sweep.MaxParallelism must be at least 1."
            : TestStart <= _backtest.Start || TestStart >= _backtest.End ? "Sweep.TestStart must lie between the backtest's Start and End."
            : null;
        if (fault is not null)
        {
            throw new ArgumentException(fault);
        }
    }

    private async Task<SweepRow<TParameters>> RunSetAsync(TParameters parameters, CancellationToken cancellationToken)
    {
        ReportSummary? tuning = null;
        try
        {
            tuning = await SummarizeAsync(_backtest with { End = TestStart ?? _backtest.End }).ConfigureAwait(false);
            var test = TestStart is null ? null : await SummarizeAsync(_backtest with { Start = TestStart }).ConfigureAwait(false);
            return new SweepRow<TParameters>(parameters, tuning, test, error: null);
        }
        catch (Exception error) when (error is not MarketDataException && !cancellationToken.IsCancellationRequested)
        {
            return new SweepRow<TParameters>(parameters, tuning, test: null, error);
        }

        // Only the figures are kept, since the series of thousands of reports would fill the memory.
        async Task<ReportSummary> SummarizeAsync(Backtest period) => (await _run(period, parameters, cancellationToken).ConfigureAwait(false)).Report.Summary;
    }
}
