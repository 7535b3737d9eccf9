namespace TradingConnectors;

/// <summary>A past trade of the account, as the exchange lists it.</summary>
public sealed record AccountFill
{
    internal AccountFill(FillReport report)
    {
        TradeId = report.TradeId;
        TradingPair = report.TradingPair;
        Side = report.Side;
        Price = report.Price;
        Amount = report.Amount;
        Fee = report.Fee;
        FeeCurrency = report.FeeCurrency;
        Liquidity = report.Liquidity;
        TradedAt = report.Timestamp;
        Origin = report.Origin;
        ExchangeOrderId = report.ExchangeOrderId;
    }

    /// <summary>Names this fill among all of the account's. It is the id that the fill's event had.</summary>
    public string TradeId { get; }

    /// <summary>The market.</summary>
    public string TradingPair { get; }

    /// <summary>The account's side of the trade.</summary>
    public Side Side { get; }

    /// <summary>The price of this trade.</summary>
    public decimal Price { get; }

    /// <summary>The size of this trade.</summary>
    public decimal Amount { get; }

    /// <summary>What the account paid; negative for a rebate.</summary>
    public decimal Fee { get; }

    /// <summary>The asset that the fee is in.</summary>
    public string FeeCurrency { get; }

    /// <summary>Maker or taker.</summary>
    public Liquidity Liquidity { get; }

    /// <summary>When it traded, by the exchange's clock.</summary>
    public DateTimeOffset TradedAt { get; }

    /// <summary>What made the account trade.</summary>
    public FillOrigin Origin { get; }

    /// <summary>The exchange's id of the order, where there was one.</summary>
    public ExchangeOrderId? ExchangeOrderId { get; }

    /// <summary>The order's id, if the connector remembers the order; otherwise null.</summary>
    public ClientOrderId? ClientOrderId { get; internal init; }

    /// <summary>The order's tag, if it had one and the connector remembers the order; otherwise null.</summary>
    public string? Tag { get; internal init; }
}
