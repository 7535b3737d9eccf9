namespace TradingConnectors;

/// <summary>A market's trades over one interval. An interval without trades repeats the last close, with no volume.</summary>
public sealed record Candle
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>When the interval begins, by the exchange's clock.</summary>
    public required DateTimeOffset OpenTime { get; init; }

    /// <summary>How long it lasts.</summary>
    public required TimeSpan Interval { get; init; }

    /// <summary>When it ends. A trade at exactly this time belongs to the next candle.</summary>
    public DateTimeOffset CloseTime => OpenTime + Interval;

    /// <summary>The price at its start.</summary>
    public required decimal Open { get; init; }

    /// <summary>The highest price.</summary>
    public required decimal High { get; init; }

    /// <summary>The lowest price.</summary>
    public required decimal Low { get; init; }

    /// <summary>The price at its end.</summary>
    public required decimal Close { get; init; }

    /// <summary>The amount traded, in the base asset.</summary>
    public required decimal Volume { get; init; }

    /// <summary>How many trades there were.</summary>
    public long TradeCount { get; init; }
}
