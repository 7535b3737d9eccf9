namespace TradingConnectors;

/// <summary>The equity and margin of the account's perpetual positions at one moment.</summary>
public sealed record AccountSummary
{
    /// <summary>The collateral that the figures are in, such as <c>USDC</c>.</summary>
    public required string Asset { get; init; }

    /// <summary>The collateral plus the unrealized profit of all positions.</summary>
    public required decimal Equity { get; init; }

    /// <summary>The initial margin of the open positions.</summary>
    public required decimal MarginUsed { get; init; }

    /// <summary>The equity below which the exchange begins to liquidate.</summary>
    public required decimal MaintenanceMargin { get; init; }

    /// <summary>The part of the equity that can back new positions.</summary>
    public required decimal FreeCollateral { get; init; }

    /// <summary>The positions that are not flat.</summary>
    public required IReadOnlyList<PositionSummary> Positions { get; init; }

    /// <summary>When this was true, by the exchange's clock.</summary>
    public required DateTimeOffset Timestamp { get; init; }
}
