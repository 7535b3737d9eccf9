namespace TradingConnectors.Venues;

/// <summary>One fill of the account, from a stream or a query. It may be reported any number of times.</summary>
public sealed record FillReport
{
    /// <summary>The same text each time this fill is reported, and never that of another fill of the account.</summary>
    public required string TradeId { get; init; }

    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>The account's side of the trade.</summary>
    public required Side Side { get; init; }

    /// <summary>The price of this trade.</summary>
    public required decimal Price { get; init; }

    /// <summary>The size of this trade.</summary>
    public required decimal Amount { get; init; }

    /// <summary>What the account paid; negative for a rebate.</summary>
    public required decimal Fee { get; init; }

    /// <summary>The asset that the fee is in.</summary>
    public required string FeeCurrency { get; init; }

    /// <summary>Maker or taker.</summary>
    public required Liquidity Liquidity { get; init; }

    /// <summary>When it traded, on the clock of <see cref="AccountReport.Timestamp"/>.</summary>
    public required DateTimeOffset Timestamp { get; init; }

    /// <summary>The id that whoever placed the order gave it, where the fill carries one.</summary>
    public string? WireId { get; init; }

    /// <summary>The exchange's id of the order, where there was an order.</summary>
    public ExchangeOrderId? ExchangeOrderId { get; init; }

    /// <summary>What made the account trade.</summary>
    public FillOrigin Origin { get; init; }
}
