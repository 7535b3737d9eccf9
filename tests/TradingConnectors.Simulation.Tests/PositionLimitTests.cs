using System.Globalization;
using TradingConnectors.Testing;

namespace TradingConnectors.Simulation.Tests;

/// <summary>The position is taken fill by fill from the engine's own ledger.</summary>
[Slow]
public sealed class PositionLimitTests
{
    private const int Orders = 250;

    // Each is about four average orders.
    private static readonly Dictionary<string, decimal> Limits = new() { ["BTC-USD"] = 0.075m, ["ETH-USD"] = 0.75m, ["SOL-USD"] = 75 };

    private static int Seeds => int.Parse(Environment.GetEnvironmentVariable("TCONN_RISK_SEEDS") ?? "16", CultureInfo.InvariantCulture);

    [Fact]
    public void Under_faults_and_crashes_no_position_ever_passes_its_limit()
    {
        var risk = new RiskOptions { PairLimits = [.. Limits.Select(limit => new PairLimits { TradingPair = limit.Key, MaxPosition = limit.Value })] };
        var (highest, crashes) = (0m, 0L);
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var run = Run.Play(seed, Orders, risk);

            Assert.True(run.Violations.Count == 0, $"Seed {seed}: {string.Join('\n', run.Violations)}");
            Assert.True(PeakUse(run) <= 1, $"Seed {seed} reached {PeakUse(run)} times a limit.");
            (highest, crashes) = (Math.Max(highest, PeakUse(run)), crashes + run.Counts["crashes"]);
        }

        Assert.InRange(highest, 0.9m, 1);
        Assert.NotEqual(0, crashes);
    }

    [Fact]
    public void Without_the_limits_the_same_trading_passes_them() => Assert.True(PeakUse(Run.Play(seed: 1, Orders, new RiskOptions())) > 1);

    /// <summary>The largest part of its limit that any position reached.</summary>
    private static decimal PeakUse(RunResult run)
    {
        var positions = Limits.ToDictionary(limit => limit.Key, _ => 0m);
        var peak = 0m;
        foreach (var fill in run.Ledger.Fills)
        {
            positions[fill.TradingPair] += fill.Side == "BUY" ? fill.Amount : -fill.Amount;
            peak = Math.Max(peak, Math.Abs(positions[fill.TradingPair]) / Limits[fill.TradingPair]);
        }

        return peak;
    }
}
