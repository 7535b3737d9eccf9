namespace TradingConnectors.Local.Tests;

internal static class Requests
{
    public const string Btc = "BTC-USD";

    /// <summary>A short-term order that lives for four blocks.</summary>
    public static OrderRequest Bid(decimal amount, decimal price) =>
        new() { TradingPair = Btc, Side = Side.Buy, Amount = amount, Price = price, Lifetime = TimeSpan.FromSeconds(1) };

    public static OrderRequest Ask(decimal amount, decimal price) => Bid(amount, price) with { Side = Side.Sell };

    public static OrderRequest Immediate(OrderRequest request) => request with { Type = OrderType.ImmediateOrCancel, Lifetime = null };

    public static OrderRequest LongTerm(OrderRequest request) => request with { Lifetime = null };

    public static OrderRequest Market(Side side, decimal amount) => new() { TradingPair = Btc, Side = side, Amount = amount, Type = OrderType.Market };

    /// <summary>Ten legs, 30 seconds apart.</summary>
    public static OrderRequest Twap(OrderRequest request) => request with { Lifetime = null, Twap = new() { Duration = TimeSpan.FromMinutes(5) } };
}
