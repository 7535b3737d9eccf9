namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>An order on the fake exchange: the account's, or a counterparty's.</summary>
internal sealed record FakeOrder(string Coin, Side Side, decimal Price, decimal Size)
{
    public bool IsOurs { get; init; } = true;

    public string Tif { get; init; } = "Gtc";

    public bool ReduceOnly { get; init; }

    public string? Cloid { get; init; }

    public long Oid { get; set; }

    public long Time { get; set; }

    public decimal Remaining { get; set; } = Size;

    public string Status { get; set; } = "open";

    public int Sign => Side == Side.Buy ? 1 : -1;
}

/// <summary>One fill of the account.</summary>
internal sealed record FakeFill(FakeOrder Order, decimal Price, decimal Size, bool Crossed, long Time, long Tid, decimal StartPosition)
{
    public decimal Fee => decimal.Round(Price * Size * (Crossed ? 0.00045m : 0.00015m), 6);
}
