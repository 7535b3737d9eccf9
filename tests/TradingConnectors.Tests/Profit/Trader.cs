using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>Trades on a scripted exchange, whose account follows the fills.</summary>
internal static class Trader
{
    /// <summary>Places an order that fills whole. A negative amount sells.</summary>
    public static void Trade(this Rig rig, decimal amount, decimal price, string? tag = null, decimal fee = 0, string feeCurrency = "USDC", string pair = Pair)
    {
        var id = rig.Place(new OrderRequest { TradingPair = pair, Side = amount > 0 ? Side.Buy : Side.Sell, Amount = Math.Abs(amount), Price = price, Tag = tag });
        rig.Stream(rig.Execute(amount, price, pair) with { ExchangeOrderId = rig.Order(id).ExchangeOrderId, Fee = fee, FeeCurrency = feeCurrency });
    }

    /// <summary>Moves the exchange's position, and returns a fill of no known order that the connector has not been told of.</summary>
    public static FillReport Execute(this Rig rig, decimal amount, decimal price, string pair = Pair)
    {
        var held = rig.Venue.Positions.Find(position => position.TradingPair == pair);
        if (!pair.Contains('/', StringComparison.Ordinal))
        {
            rig.Venue.Positions.RemoveAll(position => position == held);
            rig.Venue.Positions.Add(new Position { TradingPair = pair, Amount = (held?.Amount ?? 0) + amount, EntryPrice = held?.EntryPrice ?? price });
        }

        rig.Venue.Time.Advance(TimeSpan.FromMilliseconds(1));
        var now = rig.Venue.Time.GetUtcNow();
        return Fill($"t{now.UtcTicks}", Math.Abs(amount), "elsewhere") with { TradingPair = pair, Side = amount > 0 ? Side.Buy : Side.Sell, Price = price, Fee = 0, Timestamp = now };
    }

    public static (decimal Position, decimal Realized, decimal? Unrealized, decimal Fees, decimal Funding, decimal Volume) Figures(this ProfitSummary profit) =>
        (profit.Position, profit.Realized, profit.Unrealized, profit.Fees, profit.Funding, profit.Volume);
}
