using System.Text.Json.Serialization;

namespace TradingConnectors;

/// <summary>What the account holds of one asset.</summary>
public sealed record Balance
{
    /// <summary>The asset, such as <c>USDC</c>.</summary>
    public required string Asset { get; init; }

    /// <summary>The whole holding. For the collateral of perpetuals this is the account's equity, open profit included.</summary>
    public required decimal Total { get; init; }

    /// <summary>The part that is free for new orders.</summary>
    public required decimal Available { get; init; }

    /// <summary>When it was true, by the exchange's clock. The connector sets it from the venue's report.</summary>
    [JsonInclude]
    public DateTimeOffset Timestamp { get; internal init; }

    /// <summary>Whether it is too old to trade on: the exchange has not confirmed it for 30 seconds longer than <see cref="ConnectorOptions.ReconcileInterval"/>.</summary>
    [JsonIgnore]
    public bool IsStale { get; internal init; }

    /// <summary>Compares the asset and the amounts, but not their age.</summary>
    public bool Equals(Balance? other) => other is not null && (Asset, Total, Available) == (other.Asset, other.Total, other.Available);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Asset, Total, Available);
}
