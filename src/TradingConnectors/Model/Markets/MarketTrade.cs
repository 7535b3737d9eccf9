namespace TradingConnectors;

/// <summary>A trade between any two accounts.</summary>
public sealed record MarketTrade
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>The taker's side.</summary>
    public required Side Side { get; init; }

    /// <summary>The price.</summary>
    public required decimal Price { get; init; }

    /// <summary>The size.</summary>
    public required decimal Amount { get; init; }

    /// <summary>When it traded, by the exchange's clock.</summary>
    public required DateTimeOffset Timestamp { get; init; }
}
