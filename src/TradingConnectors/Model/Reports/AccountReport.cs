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

    /// <summary>
    /// How the pairs and assets begin, such as <c>xyz:</c>, of a part of the account that could not be read. The connector keeps
    /// what it had for them, with its old time, instead of taking them for empty.
    /// </summary>
    public IReadOnlyList<string> UnreadPrefixes { get; init; } = [];

    internal bool Covers(string pairOrAsset) => !UnreadPrefixes.Any(prefix => pairOrAsset.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));
}
