namespace TradingConnectors.Backtesting;

/// <summary>A trade between any two accounts.</summary>
public sealed class TradeEvent : MarketEvent
{
    /// <summary>The taker's side.</summary>
    public required Side Side { get; init; }

    /// <summary>The price.</summary>
    public required decimal Price { get; init; }

    /// <summary>The size in the base asset.</summary>
    public required decimal Amount { get; init; }

    /// <summary>The exchange's id, by which a repeated trade is recognised.</summary>
    public string? TradeId { get; init; }
}
