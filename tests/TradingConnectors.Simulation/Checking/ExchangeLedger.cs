namespace TradingConnectors.Simulation.Checking;

/// <summary>What really happened to an account. It must come from the exchange's inside, not from anything that a venue reported.</summary>
public sealed record ExchangeLedger
{
    public required IReadOnlyList<LedgerOrder> Orders { get; init; }

    public required IReadOnlyList<LedgerFill> Fills { get; init; }

    /// <summary>The amount of each funding payment.</summary>
    public required IReadOnlyList<decimal> Funding { get; init; }

    public required AccountView Account { get; init; }
}

/// <summary>An order that the exchange took in.</summary>
public sealed record LedgerOrder
{
    public required string ExchangeOrderId { get; init; }

    /// <summary>The placement that it came from, recognised without the connector's help; null for an order placed elsewhere.</summary>
    public required string? Tag { get; init; }

    /// <summary>When it could last trade, on the clock of the events; null while it is live.</summary>
    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>Whether it ended on arrival without a fill, on an exchange whose reply then names no id.</summary>
    public bool WasTurnedAway { get; init; }

    /// <summary>Its terms, if a modification put it in the place of an earlier order of the same placement.</summary>
    public ReplacementTerms? Replacement { get; init; }
}

public sealed record ReplacementTerms(decimal Price, decimal Amount);

public sealed record LedgerFill
{
    public required string TradeId { get; init; }

    /// <summary>Null for a trade that the exchange forced.</summary>
    public required string? ExchangeOrderId { get; init; }

    public required string TradingPair { get; init; }

    /// <summary><c>BUY</c> or <c>SELL</c>.</summary>
    public required string Side { get; init; }

    public required decimal Price { get; init; }

    public required decimal Amount { get; init; }

    public required decimal Fee { get; init; }
}
