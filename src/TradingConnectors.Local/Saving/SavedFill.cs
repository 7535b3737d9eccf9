using System.Globalization;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>A fill in an account's history. A forced one has no order.</summary>
internal sealed record SavedFill(
    string Trade, DateTimeOffset Time, string Pair, Side Side, decimal Price, decimal Amount, decimal Fee, Liquidity Liquidity, FillOrigin Origin, long? Order = null)
{
    public static SavedFill Of(FillReport fill) => new(
        fill.TradeId,
        fill.Timestamp,
        fill.TradingPair,
        fill.Side,
        fill.Price,
        fill.Amount,
        fill.Fee,
        fill.Liquidity,
        fill.Origin,
        fill.ExchangeOrderId is { } id ? long.Parse(id.ToString(), CultureInfo.InvariantCulture) : null);

    public FillReport ToReport() => new()
    {
        TradeId = Trade,
        Timestamp = Time,
        TradingPair = Pair,
        Side = Side,
        Price = Price,
        Amount = Amount,
        Fee = Fee,
        FeeCurrency = Usdc.Asset,
        Liquidity = Liquidity,
        Origin = Origin,
        WireId = Order is null ? null : LocalOrder.WireIdOf(Order.Value),
        ExchangeOrderId = Order is null ? null : LocalOrder.IdOf(Order.Value),
    };
}
