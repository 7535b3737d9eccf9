namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An account's standing in one perpetual. It exists while flat too, to keep the leverage.</summary>
internal sealed class Position(Market market)
{
    private const int DefaultLeverage = 20;

    public Market Market => market;

    /// <summary>Negative for a short.</summary>
    public decimal Size { get; set; }

    /// <summary>The size times the entry price, with the size's sign.</summary>
    public decimal Cost { get; set; }

    public int Leverage { get; set; } = Math.Min(DefaultLeverage, market.MarginTable.MaxLeverage);

    public bool IsIsolated { get; set; } = market.IsIsolatedOnly;

    /// <summary>The collateral that an isolated position has to itself.</summary>
    public decimal IsolatedMargin { get; set; }

    /// <summary>The size of the resting buys that are not reduce-only.</summary>
    public decimal Bids { get; set; }

    /// <summary>The size of the resting sells that are not reduce-only.</summary>
    public decimal Asks { get; set; }

    /// <summary>Funding paid; negative if received.</summary>
    public (decimal AllTime, decimal SinceOpen, decimal SinceChange) FundingPaid { get; set; }

    public decimal Value => Math.Abs(Size) * market.Mark;

    public decimal UnrealizedPnl => (Size * market.Mark) - Cost;

    public decimal IsolatedEquity => IsolatedMargin + UnrealizedPnl;

    public decimal InitialMargin => Value / Leverage;

    public decimal MaintenanceMargin => MaintenanceMarginAt(market.MarginTable.MaintenanceAt(Value));

    public decimal MarginUsed => IsIsolated ? IsolatedEquity : InitialMargin;

    /// <summary>The margin that the resting orders set aside.</summary>
    public decimal OrderMargin => MarginFor(Reach(0) - Math.Abs(Size));

    /// <summary>The largest size that the position could reach through its resting orders and one more, whose size is negative for a sell.</summary>
    public decimal Reach(decimal order) => Math.Max(Math.Abs(Size + Bids + Math.Max(order, 0)), Math.Abs(Size - Asks + Math.Min(order, 0)));

    public decimal MarginFor(decimal size) => size * market.Mark / Leverage;

    public decimal MaintenanceMarginAt((decimal Rate, decimal Deduction) tier) => (Value * tier.Rate) - tier.Deduction;
}
