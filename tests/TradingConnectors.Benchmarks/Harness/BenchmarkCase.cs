namespace TradingConnectors.Benchmarks;

/// <summary>Measurements that share a set-up or a baseline. An instance keeps no state between runs.</summary>
internal abstract class BenchmarkCase
{
    public abstract IReadOnlyList<Target> Targets { get; }

    /// <summary>Records a figure for each of its targets that the bench wants, after checking what the timed code did.</summary>
    /// <exception cref="CaseFailedException">A result was wrong.</exception>
    /// <exception cref="NotInstalledException">A baseline is absent.</exception>
    public abstract Task RunAsync(Bench bench);
}
