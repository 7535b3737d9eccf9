namespace ExampleHost;

/// <summary>What differs from one example to the next, apart from its strategy.</summary>
public sealed class ExampleOptions
{
    /// <summary>One sentence for <c>--help</c>.</summary>
    public required string Description { get; init; }

    /// <summary>The default of <c>--seconds</c>.</summary>
    public int DefaultSeconds { get; init; } = 15;

    /// <summary>How many times faster than the clock the local exchange runs. Other venues keep their own time.</summary>
    public int LocalSpeed { get; init; } = 1;

    /// <summary>Whether the strategy has to protect a position before it stops. It then gets a minute for that, which a second Ctrl+C does not cut short.</summary>
    public bool MustWindDown { get; init; }

    /// <summary>Whether it goes by its position, which a spot market does not have.</summary>
    public bool NeedsPerpetual { get; init; }

    /// <summary>Whether piped output has a line for each change of a <see cref="TradingConnectors.Strategy"/>'s status. The live view always shows it.</summary>
    public bool PrintsStatus { get; init; }

    /// <summary>Whether it trades on both network venues. It then has no <c>--venue</c>, and may bring its own sandbox.</summary>
    internal bool UsesBothVenues { get; init; }
}
