namespace TradingConnectors.Venues;

/// <summary>One funding payment of the account, named by its market and time. It may be reported any number of times.</summary>
public sealed record FundingReport
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>What the account received; negative if it paid.</summary>
    public required decimal Amount { get; init; }

    /// <summary>The asset that the payment is in.</summary>
    public required string Asset { get; init; }

    /// <summary>The rate for this period. Longs pay when it is positive.</summary>
    public required decimal Rate { get; init; }

    /// <summary>The position that it was charged on; negative when short.</summary>
    public required decimal PositionAmount { get; init; }

    /// <summary>When it fell due, on the clock of <see cref="AccountReport.Timestamp"/>. It is the same each time the payment is reported.</summary>
    public required DateTimeOffset Timestamp { get; init; }
}
