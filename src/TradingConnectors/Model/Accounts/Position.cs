namespace TradingConnectors;

/// <summary>The account's net position in one perpetual market.</summary>
public sealed record Position
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>The size in the base asset: positive when long, negative when short, zero when flat.</summary>
    public required decimal Amount { get; init; }

    /// <summary>The average price at which the position was opened, or zero when flat.</summary>
    public decimal EntryPrice { get; init; }

    /// <summary>Whether an order on this side trades against the position.</summary>
    internal bool IsReducedBy(Side side) => side == Side.Buy ? Amount < 0 : Amount > 0;
}
