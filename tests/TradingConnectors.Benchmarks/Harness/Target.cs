namespace TradingConnectors.Benchmarks;

/// <summary>The key of a figure, and the bound that it should keep.</summary>
internal sealed class Target
{
    private readonly Func<double, bool>? _holds;

    private Target(string key, string bound, Func<double, bool>? holds)
    {
        Key = key;
        Bound = bound;
        _holds = holds;
    }

    public string Key { get; }

    public string Bound { get; }

    public static Target AtMost(string key, double limit) => new(key, FormattableString.Invariant($"at most {limit}"), value => value <= limit);

    public static Target AtLeast(string key, double limit) => new(key, FormattableString.Invariant($"at least {limit}"), value => value >= limit);

    /// <summary>A figure that is only reported.</summary>
    public static Target Unbounded(string key) => new(key, "", null);

    /// <summary>Null if there is no bound.</summary>
    public bool? IsMetBy(double value) => _holds?.Invoke(value);
}

internal sealed record Figure(Target Target, double Value);
