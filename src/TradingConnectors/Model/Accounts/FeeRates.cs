namespace TradingConnectors;

/// <summary>What this account pays for a fill in one market, as a part of the fill's value, with its discounts. A rebate is negative.</summary>
public sealed record FeeRates
{
    /// <summary>The rate of an order that rested on the book.</summary>
    public required decimal Maker { get; init; }

    /// <summary>The rate of an order that traded against the book.</summary>
    public required decimal Taker { get; init; }
}
