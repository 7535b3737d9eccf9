using System.Diagnostics;
using System.Runtime;

namespace TradingConnectors.Benchmarks;

/// <summary>One run: what is wanted of the cases, the means to time them, and what they found.</summary>
internal sealed class Bench(IReadOnlyCollection<string> keys, bool isQuick)
{
    // The runtime optimizes a method in the background, in steps, and only after it has been in use for a while.
    // So a warm-up takes two steps, and goes on while more than a few methods are compiled in one.
    private const int FewMethods = 50;
    private static readonly TimeSpan WarmUpStep = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestWarmUp = TimeSpan.FromSeconds(6);

    private readonly List<Timing> _timings = [];
    private readonly List<Figure> _figures = [];

    /// <summary>Whether only results matter, and not speed.</summary>
    public bool IsQuick { get; } = isQuick;

    public IReadOnlyList<Timing> Timings => _timings;

    public IReadOnlyList<Figure> Figures => _figures;

    public bool Wants(Target target) => keys.Contains(target.Key);

    public int Size(int full, int quick) => IsQuick ? quick : full;

    /// <summary>
    /// Warms each contender up, and then has them take turns, so that a machine that drifts slows all alike.
    /// A quick run has no warm-up and two rounds.
    /// </summary>
    public async Task InterleaveAsync(int rounds, params IReadOnlyList<Contender> contenders)
    {
        foreach (var contender in IsQuick ? [] : contenders)
        {
            await WarmUpAsync(contender);
        }

        for (var round = 0; round < Size(rounds, quick: 2); round++)
        {
            foreach (var contender in round % 2 == 0 ? contenders : contenders.Reverse())
            {
                // Nobody pays for the garbage of the one before.
                GC.Collect();
                contender.Timing.Add(await contender.PlayAsync());
            }
        }

        _timings.AddRange(contenders.Select(contender => contender.Timing).Except(_timings).ToList());
    }

    /// <summary>Keeps a figure, if it is wanted.</summary>
    public void Record(Target target, double value)
    {
        if (Wants(target))
        {
            Check.That(double.IsFinite(value), $"The figure for {target.Key} is not a number.");
            _figures.Add(new(target, value));
        }
    }

    private static async Task WarmUpAsync(Contender contender)
    {
        var started = Stopwatch.GetTimestamp();
        await PlayForAsync(contender, WarmUpStep);
        long compiled;
        do
        {
            compiled = JitInfo.GetCompiledMethodCount();
            await PlayForAsync(contender, WarmUpStep);
        }
        while (JitInfo.GetCompiledMethodCount() - compiled > FewMethods && Stopwatch.GetElapsedTime(started) < LongestWarmUp);
    }

    private static async Task PlayForAsync(Contender contender, TimeSpan duration)
    {
        var started = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(started) < duration)
        {
            await contender.PlayAsync();
        }
    }
}
