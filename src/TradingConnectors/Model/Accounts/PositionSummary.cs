namespace TradingConnectors;

/// <summary>A position as the exchange values it at one moment.</summary>
public sealed record PositionSummary
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>The size in the base asset: positive when long, negative when short.</summary>
    public required decimal Amount { get; init; }

    /// <summary>The exchange's average entry price.</summary>
    public required decimal EntryPrice { get; init; }

    /// <summary>The price that the exchange values the position at.</summary>
    public required decimal MarkPrice { get; init; }

    /// <summary>What closing at the mark price would gain, before fees and funding.</summary>
    public required decimal UnrealizedProfit { get; init; }

    /// <summary>The position's value over the equity that backs it: the account's, or its own margin if it is isolated. Null if that equity is not above zero.</summary>
    public decimal? Leverage { get; init; }

    /// <summary>The mark price at which it would be liquidated if no other price moved; null if no price would do that.</summary>
    public decimal? LiquidationPrice { get; init; }

    /// <summary>When this was true, by the exchange's clock.</summary>
    public required DateTimeOffset Timestamp { get; init; }
}
