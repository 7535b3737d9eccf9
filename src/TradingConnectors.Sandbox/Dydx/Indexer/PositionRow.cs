namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A position from its opening to its closing. One that changes side is closed, and another opened.</summary>
internal sealed record PositionRow(string Ticker, string OpeningEventId, Block Opened, bool IsLong)
{
    /// <summary>Negative when short.</summary>
    public Numeric Size { get; init; }

    /// <summary>The highest signed size, which for a short is the smallest that it has been.</summary>
    public Numeric? MaxSize { get; init; }

    /// <summary>The mean price of all that was ever added, which reducing the position does not change.</summary>
    public Numeric EntryPrice { get; init; }

    public Numeric? ExitPrice { get; init; }

    public Numeric SumOpen { get; init; }

    public Numeric SumClose { get; init; }

    public Numeric NetFunding { get; init; }

    public Block? Closed { get; init; }

    public Numeric RealizedPnl() => NetFunding + (((ExitPrice ?? EntryPrice) - EntryPrice) * Signed(SumClose));

    public Numeric UnrealizedPnl(Numeric oraclePrice) => (oraclePrice - EntryPrice) * Size;

    public PositionRow Increase(Numeric size, Numeric price) => this with
    {
        Size = Size + Signed(size),
        MaxSize = Numeric.Max(MaxSize ?? Signed(size), Size + Signed(size)),
        EntryPrice = Numeric.Average(EntryPrice, SumOpen, price, size),
        SumOpen = SumOpen + size,
    };

    public PositionRow Reduce(Numeric size, Numeric price, Block block) => this with
    {
        Size = Size - Signed(size),
        ExitPrice = Numeric.Average(ExitPrice ?? default, SumClose, price, size),
        SumClose = SumClose + size,
        Closed = size == Size.Abs() ? block : null,
    };

    private Numeric Signed(Numeric size) => IsLong ? size : -size;
}
