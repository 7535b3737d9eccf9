namespace TradingConnectors.Venues;

/// <summary>What a market asks of the account for an order.</summary>
public sealed record CollateralTerms
{
    /// <summary>The balance that backs a perpetual or pays for a spot buy, as <see cref="Balance.Asset"/> names it.</summary>
    public required string Asset { get; init; }

    /// <summary>The part of a position's value that opening it takes: one over the leverage. It is 1 on spot.</summary>
    public required decimal InitialMarginRate { get; init; }

    /// <summary>The highest fee that a fill takes from that balance, as a part of its value.</summary>
    public required decimal FeeRate { get; init; }

    /// <summary>
    /// The exchange's own figure for how much of that balance can back new orders in this market, where it differs from
    /// <see cref="Balance.Available"/>, as when less may be withdrawn than traded. Null means that it is the same.
    /// </summary>
    public decimal? Available { get; init; }
}
