using System.Collections.Immutable;

namespace TradingConnectors;

/// <summary>What trading has gained and cost in one market, under one tag, or in all. The figures are in the quote currency.</summary>
public sealed class ProfitSummary
{
    internal ProfitSummary()
    {
    }

    /// <summary>The market; null for a sum over markets.</summary>
    public string? TradingPair { get; internal init; }

    /// <summary>The tag; null for a sum over tags, and for all that had none.</summary>
    public string? Tag { get; internal init; }

    /// <summary>What was bought less what was sold, in the base asset. It is zero in a sum over markets.</summary>
    public decimal Position { get; internal init; }

    /// <summary>What closing has gained against the average cost, before fees and funding.</summary>
    public decimal Realized { get; internal init; }

    /// <summary>What closing the position at the mark price would gain. Null if a position is open and its mark price is not watched, or is stale.</summary>
    public decimal? Unrealized { get; internal init; }

    /// <summary>The fees that were paid, less rebates. A fee in the base asset is valued at the price of its fill.</summary>
    public decimal Fees { get; internal init; }

    /// <summary>The fees that were paid in any third asset, by asset. They have no price, so <see cref="Fees"/> and <see cref="Net"/> leave them out.</summary>
    public IReadOnlyDictionary<string, decimal> OtherFees { get; internal init; } = ImmutableDictionary<string, decimal>.Empty;

    /// <summary>The funding that was received; negative if more was paid.</summary>
    public decimal Funding { get; internal init; }

    /// <summary>The value of all fills, buys and sells alike.</summary>
    public decimal Volume { get; internal init; }

    /// <summary>Realized and unrealized profit, less fees, plus funding. Null if <see cref="Unrealized"/> is.</summary>
    public decimal? Net => Realized + Unrealized - Fees + Funding;

    /// <summary>Whether a price had to be estimated, because the position has moved by a fill that the connector has not seen.</summary>
    public bool IsEstimated { get; internal init; }

    /// <summary>The main figures on one line.</summary>
    public override string ToString() =>
        $"net {Text(Net)} (realized {Text(Realized)}, unrealized {Text(Unrealized)}, fees {Text(Fees)}, funding {Text(Funding)})";

    internal static ProfitSummary Sum(IReadOnlyList<ProfitSummary> parts, string? tag) => new()
    {
        Tag = tag,
        Realized = parts.Sum(part => part.Realized),
        Unrealized = parts.Any(part => part.Unrealized is null) ? null : parts.Sum(part => part.Unrealized),
        Fees = parts.Sum(part => part.Fees),
        OtherFees = parts.SelectMany(part => part.OtherFees).GroupBy(fee => fee.Key).ToImmutableDictionary(fees => fees.Key, fees => fees.Sum(fee => fee.Value)),
        Funding = parts.Sum(part => part.Funding),
        Volume = parts.Sum(part => part.Volume),
        IsEstimated = parts.Any(part => part.IsEstimated),
    };

    private static string Text(decimal? value) => value is { } known ? Decimals.Text(Math.Round(known, 6)) : "unknown";
}
