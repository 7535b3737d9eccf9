namespace TradingConnectors.Benchmarks;

/// <summary>What one operation of a contender costs, in nanoseconds and bytes.</summary>
internal sealed class Timing(string name)
{
    private readonly List<Round> _rounds = [];

    public string Name { get; } = name;

    public double Median => Percentile(Samples, 50);

    public double P99 => Percentile(Samples, 99);

    /// <summary>The mean within the median round. Unlike <see cref="Median"/> it includes rare costs such as collections, so rates come from it.</summary>
    public double Mean => Percentile(_rounds.Select(MeanOf), 50);

    public double PerSecond => 1e9 / Mean;

    /// <summary>Null if the work was timed elsewhere.</summary>
    public double? AllocatedBytes => _rounds.TrueForAll(round => round.AllocatedBytes is null)
        ? null
        : (double?)_rounds.Sum(round => round.AllocatedBytes) / _rounds.Sum(round => round.Operations);

    private IEnumerable<double> Samples => _rounds.SelectMany(round => round.Samples);

    public void Add(Round round) => _rounds.Add(round);

    /// <summary>The ratio of the two medians within each round, and of these the median. A machine that changes speed spoils only the rounds in which it does.</summary>
    public double MedianOver(Timing baseline) => Over(baseline, round => Percentile(round.Samples, 50));

    /// <summary>The same for means.</summary>
    public double MeanOver(Timing baseline) => Over(baseline, MeanOf);

    private static double MeanOf(Round round) => round.Nanoseconds / round.Operations;

    // By nearest rank, so it is always a value that was measured.
    private static double Percentile(IEnumerable<double> values, int percent)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)Math.Ceiling(sorted.Count * percent / 100.0) - 1];
    }

    private double Over(Timing baseline, Func<Round, double> figure) => Percentile(_rounds.Zip(baseline._rounds, (ours, theirs) => figure(ours) / figure(theirs)), 50);
}
