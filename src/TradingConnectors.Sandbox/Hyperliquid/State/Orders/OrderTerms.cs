namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Named as on the wire.</summary>
internal enum Tif
{
    Gtc,
    Ioc,
    Alo,
    FrontendMarket,
}

/// <summary>An order's id, or its client's id for it.</summary>
internal readonly record struct OrderKey(ulong Oid, string? Cloid);

internal sealed record Trigger(bool IsMarket, decimal Price, bool IsTakeProfit)
{
    public bool FiresAbove(bool isBuy) => isBuy != IsTakeProfit;

    public bool IsReached(bool isBuy, decimal level, decimal mark) => FiresAbove(isBuy) ? mark >= level : mark <= level;
}

/// <summary>An order as it was asked for. It has a time in force or a trigger, never both.</summary>
internal sealed record OrderTerms(uint Asset, bool IsBuy, decimal Price, decimal Size, bool ReduceOnly, Tif? Tif, Trigger? Trigger, string? Cloid);
