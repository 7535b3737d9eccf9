namespace TradingConnectors;

/// <summary>Has the exchange work an order in legs over a time. It is one order with many fills, and may end unfinished.</summary>
public sealed record TwapSchedule
{
    /// <summary>The time over which the legs are spread. Each venue has its own range.</summary>
    public required TimeSpan Duration { get; init; }

    /// <summary>The time between legs; null leaves it to the venue.</summary>
    public TimeSpan? Interval { get; init; }
}
