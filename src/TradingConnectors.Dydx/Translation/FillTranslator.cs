using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Fills in the connector's terms.</summary>
internal sealed class FillTranslator(OrderLedger ledger, MarketDirectory markets)
{
    /// <summary>Reads a fill that <see cref="Translate"/> cannot fail on.</summary>
    /// <exception cref="JsonException">The row is no fill.</exception>
    public static WireFill Read(JsonElement row, DateTimeOffset now) => row.Read(WireJson.Default.WireFill) switch
    {
        var fill when !Plausible.IsTime(fill.CreatedAt, now) => throw new JsonException("The fill's time is more than a day ahead."),
        { Side: "BUY" or "SELL", Liquidity: "MAKER" or "TAKER", Size: > 0, Price: >= 0, Id.Length: > 0 } fill when (fill.Market ?? fill.Ticker) is not null => fill,
        _ => throw new JsonException("The fill lacks its id, market, side, liquidity or size."),
    };

    public FillReport Translate(WireFill fill)
    {
        var pair = (fill.Market ?? fill.Ticker)!;
        return new FillReport
        {
            TradeId = fill.Id,
            TradingPair = pair,
            Side = OrderTranslator.SideOf(fill.Side),
            Price = fill.Price,
            Amount = fill.Size,

            // An order from dYdX's site or another front end can name a builder, whose fee the indexer states apart.
            Fee = fill.Fee + fill.BuilderFee.GetValueOrDefault(),
            FeeCurrency = ChainRules.Collateral,
            Liquidity = fill.Liquidity == "MAKER" ? Liquidity.Maker : Liquidity.Taker,
            Timestamp = fill.CreatedAt,
            ExchangeOrderId = OrderOf(fill),

            // LIQUIDATION is the other side of LIQUIDATED: an ordinary order that a liquidation traded with.
            Origin = fill.Type switch
            {
                "LIQUIDATED" => FillOrigin.Liquidation,
                "DELEVERAGED" or "OFFSETTING" => markets.IsWoundUp(pair) ? FillOrigin.Settlement : FillOrigin.Deleveraging,
                _ => FillOrigin.Order,
            },
        };
    }

    // An earlier order with the same client id has the same indexer id, and its fills stay attached to it.
    private ExchangeOrderId? OrderOf(WireFill fill)
    {
        if (string.IsNullOrWhiteSpace(fill.OrderId))
        {
            return null;
        }

        var id = new ExchangeOrderId(fill.OrderId);
        return ledger.Find(id)?.Identity is { IsOurs: true } order && fill.CreatedAtHeight < order.FirstBlock ? null : id;
    }
}
