using System.Diagnostics;
using TradingConnectors.Benchmarks.Backtests;
using TradingConnectors.Benchmarks.Matching;
using TradingConnectors.Benchmarks.OrderPath;

namespace TradingConnectors.Benchmarks;

/// <summary>Every case, and the run through them.</summary>
internal static class Suite
{
    public static IReadOnlyList<BenchmarkCase> Cases { get; } =
    [
        new ThroughputCase(),
        new BlockGrowthCase(),
        new MemoryGrowthCase(),
        new SigningCase(),
        new PeerSigningCase(),
        new BuyCallCase(),
        new RoundTripCase(),
        new TrackerGrowthCase(),
        new OrderRateCase(),
        new BacktestGrowthCase(),
    ];

    public static IEnumerable<string> Keys => Cases.SelectMany(each => each.Targets).Select(target => target.Key);

    /// <summary>Tells whether every wanted case gave its figures. One that cannot does not stop the others, and a missed target is no failure.</summary>
    public static async Task<bool> RunAsync(IEnumerable<BenchmarkCase> cases, Bench bench, Report report, TextWriter errors)
    {
        var hasPassed = true;
        var started = Stopwatch.GetTimestamp();
        report.Begin(bench.IsQuick);
        foreach (var each in cases.Where(each => each.Targets.Any(bench.Wants)))
        {
            var printed = bench.Timings.Count;
            try
            {
                await each.RunAsync(bench);
                report.Add(bench.Timings.Skip(printed));
            }
            catch (Exception failure) when (failure is CaseFailedException or NotInstalledException)
            {
                errors.WriteLine($"{string.Join(", ", each.Targets.Where(bench.Wants).Select(target => target.Key))}: {failure.Message}");
                hasPassed = false;
            }
        }

        report.End(bench, Stopwatch.GetElapsedTime(started));
        return hasPassed;
    }
}
