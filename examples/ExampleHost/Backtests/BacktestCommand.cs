using TradingConnectors.Backtesting;

namespace ExampleHost;

/// <summary>Runs an example's backtest, and prints its events or its summary.</summary>
internal static class BacktestCommand
{
    public static async Task RunAsync(Settings settings, Backtest backtest, Func<Backtest, Task<BacktestResult>> run, CancellationToken stop)
    {
        try
        {
            await PrintAsync(settings, backtest, run);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            throw new ExampleException("The backtest was interrupted, so it has no result.");
        }
    }

    private static async Task PrintAsync(Settings settings, Backtest backtest, Func<Backtest, Task<BacktestResult>> run)
    {
        // The console's own writer makes a system call for each line, and a backtest can have millions.
        await using var output = new StreamWriter(Console.OpenStandardOutput(), bufferSize: 1 << 16);
        using var progress = new ProgressLine();
        var firstEvent = backtest.Venues.Max(venue => venue.Data.DescribeMarkets()[0].Start);
        var result = await run(backtest with
        {
            Title = $"Backtest of {AppDomain.CurrentDomain.FriendlyName}",
            End = settings.IsDurationGiven ? firstEvent + settings.Duration : null,
            OnEvent = settings.Json ? next => output.WriteLine(next.ToJson()) : null,
            Progress = settings.Json || Console.IsErrorRedirected ? null : progress,
        });
        progress.Clear();

        if (!settings.Json)
        {
            await output.WriteLineAsync(result.Report.ToString());
        }

        if (settings.Report is { } path)
        {
            var isJson = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
            await File.WriteAllTextAsync(path, isJson ? result.Report.ToJson() : result.Report.ToHtml());
            if (!settings.Json)
            {
                await output.WriteLineAsync($"{output.NewLine}The report is in {Wording.Printable(path)}.");
            }
        }
    }

    /// <summary>One line of the terminal that says how far the run has come, and that is gone afterwards.</summary>
    private sealed class ProgressLine : IProgress<BacktestProgress>, IDisposable
    {
        private int _width;

        public void Report(BacktestProgress value)
        {
            var line = FormattableString.Invariant($"At {value.Time:yyyy-MM-dd HH:mm}, after {value.MarketEvents:N0} market events");
            _width = line.Length;
            Console.Error.Write($"\r{line}");
        }

        public void Clear()
        {
            if (_width > 0)
            {
                Console.Error.Write($"\r{new string(' ', _width)}\r");
                _width = 0;
            }
        }

        public void Dispose() => Clear();
    }
}
