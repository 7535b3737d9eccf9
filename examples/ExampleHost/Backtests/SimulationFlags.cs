using System.CommandLine;
using System.Globalization;

namespace ExampleHost;

/// <summary>The options for backtests and paper trading.</summary>
internal sealed class SimulationFlags
{
    private const int MaxLatencyMilliseconds = 60_000;

    private readonly Option<string[]> _backtest = new("--backtest")
    {
        HelpName = "PATH...",
        Description = $"Trade on the market data in these files or folders, to its end. '{BacktestData.Synthetic}' makes data up.",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<bool> _paper = new("--paper") { Description = "Take the venue's prices and simulate the fills. It needs no key, and sends no order." };
    private readonly Option<string> _latency = new("--latency-ms") { HelpName = "N", Description = "The simulated latency each way, with --backtest or --paper." };
    private readonly Option<string> _report = new("--report") { HelpName = "FILE.html", Description = "Write the backtest's report to this file; as JSON if it ends in .json." };

    public IEnumerable<Option> Options => [_backtest, _paper, _latency, _report];

    public bool IsBacktest(ParseResult parsed) => parsed.GetResult(_backtest) is not null;

    /// <summary>Adds these options to the others, and checks that they go together.</summary>
    public Settings AddTo(Settings settings, ParseResult parsed)
    {
        var (paths, isPaper, latency, report) = (parsed.GetValue(_backtest) ?? [], parsed.GetValue(_paper), parsed.GetValue(_latency), parsed.GetValue(_report));
        var isBacktest = paths.Length > 0;

        // The list of paths would swallow a mistyped option.
        var unknown = Array.Find(paths, path => path.StartsWith("--", StringComparison.Ordinal));
        CommandLine.Require(unknown is null, $"Unrecognized command or argument '{unknown}'; see --help.");
        CommandLine.Require(!Array.Exists(paths, string.IsNullOrWhiteSpace), "--backtest takes the paths of files or folders.");
        CommandLine.Require(!(isBacktest && isPaper), "Give only one of --backtest and --paper.");
        CommandLine.Require(!isBacktest || settings.Journal is null, "--backtest keeps no journal; --json prints its events.");
        CommandLine.Require(latency is null || isBacktest || isPaper, "--latency-ms needs --backtest or --paper.");
        CommandLine.Require(report is null || isBacktest, "--report needs --backtest.");
        return settings with
        {
            Backtest = paths,
            IsPaper = isPaper,
            LocalSpeed = isPaper ? 1 : settings.LocalSpeed,
            Latency = latency is null ? null : ParseLatency(latency),
            Report = report is null ? null : CheckReport(report, paths),
        };
    }

    private static TimeSpan ParseLatency(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var milliseconds) && milliseconds is >= 0 and <= MaxLatencyMilliseconds
            ? TimeSpan.FromMilliseconds(milliseconds)
            : throw new ExampleException($"--latency-ms takes a number from 0 to {MaxLatencyMilliseconds}, not '{text}'.");

    // Checked beforehand, because a backtest can take long.
    private static string CheckReport(string path, string[] data)
    {
        CommandLine.Require(Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm" or ".json", $"--report takes a file whose name ends in .html or .json, not '{path}'.");
        var full = Path.GetFullPath(path);
        CommandLine.Require(Directory.Exists(Path.GetDirectoryName(full)) && !Directory.Exists(full), $"--report takes a file in a folder that exists, not '{path}'.");
        CommandLine.Require(!data.Select(Path.GetFullPath).Contains(full), $"--report would overwrite the data in '{path}'.");
        return path;
    }
}
