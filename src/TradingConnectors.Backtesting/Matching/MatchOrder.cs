namespace TradingConnectors.Backtesting;

/// <summary>One of our orders, as the <see cref="Matcher"/> sees it.</summary>
internal sealed class MatchOrder
{
    public required long Id { get; init; }

    public required Side Side { get; init; }

    /// <summary>The limit. A market order has one too.</summary>
    public required decimal Price { get; init; }

    public required decimal Remaining { get; set; }

    public required OrderType Type { get; init; }

    /// <summary>From when it could trade. Only the rules for candles look at this.</summary>
    public required DateTimeOffset ArrivedAt { get; set; }

    public bool ReduceOnly { get; init; }

    public OrderTrigger? Trigger { get; init; }

    /// <summary>How much of others' size is before it at its price; null if that is unknown.</summary>
    public decimal? Ahead { get; set; }

    /// <summary>The size of its level just before the book event that is being applied.</summary>
    public decimal LevelBefore { get; set; }

    public bool HasEnded { get; set; }
}
