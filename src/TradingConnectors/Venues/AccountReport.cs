namespace TradingConnectors.Venues;

/// <summary>The whole account at one moment.</summary>
public sealed record AccountReport
{
    /// <summary>The moment, on the exchange's clock. Fills up to it are counted in this report, and later ones are not.</summary>
    public required DateTimeOffset Timestamp { get; init; }

    /// <summary>Every balance.</summary>
    public required IReadOnlyList<Balance> Balances { get; init; }

    /// <summary>Every open position. A market that is left out is flat.</summary>
    public required IReadOnlyList<Position> Positions { get; init; }

    /// <summary>How many orders the account may have open. Null says nothing, and leaves the limit of an earlier report in force.</summary>
    public OpenOrderLimit? OpenOrderLimit { get; init; }
}
