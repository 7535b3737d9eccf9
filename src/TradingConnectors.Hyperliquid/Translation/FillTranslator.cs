using System.Globalization;
using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Translates an account's fills and funding payments, from the stream and from queries alike. A row of an outcome market
/// gives null, whatever else it holds. Any other row that cannot be read throws.
/// </summary>
internal sealed class FillTranslator(string user, MarketNames names, Func<long> present)
{
    /// <summary>The time of a fill, a TWAP slice or a payment, in Unix milliseconds.</summary>
    public static long TimeOf(JsonElement row) => (row.Field("fill") is { ValueKind: JsonValueKind.Object } fill ? fill : row).Field("time").Read(WireJson.Default.Int64);

    public FillReport? Fill(JsonElement row)
    {
        var coin = row.Field("coin").Text();
        if (names.PairOf(coin) is not { } pair)
        {
            return null;
        }

        var fill = row.Read(WireJson.Default.WireFill);
        Plausible.RequireQuantities(fill.Sz, fill.Px);
        if (fill.Sz <= 0 || fill.Px < 0)
        {
            throw new JsonException("A fill has an impossible size or price.");
        }

        return new FillReport
        {
            // The name of a spot pair can be learnt late, and its coin never changes.
            TradeId = TradeId(MarketNames.IsSpot(pair) ? coin! : pair, fill),
            TradingPair = pair,
            Side = OrderTranslator.SideOf(fill.Side),
            Price = fill.Px,
            Amount = fill.Sz,
            Fee = fill.Fee,
            FeeCurrency = fill.FeeToken ?? names.CollateralOf(MarketNames.DexOf(pair)) ?? MarketNames.Usdc,
            Liquidity = fill.Crossed ? Liquidity.Taker : Liquidity.Maker,
            Timestamp = Plausible.Time(fill.Time, present()),
            WireId = OrderIds.WireId(fill.Cloid),
            ExchangeOrderId = fill.TwapId is { } twapId ? OrderIds.OfTwap(twapId) : OrderIds.OfOrder(fill.Oid),
            Origin = OriginOf(fill),
        };
    }

    /// <summary>Translates a slice's fill. Each slice has an oid of its own, but belongs to the TWAP.</summary>
    public FillReport? Slice(JsonElement row) =>
        Fill(row.Field("fill")) is { } fill ? fill with { ExchangeOrderId = OrderIds.OfTwap(row.Field("twapId").Read(WireJson.Default.UInt64)) } : null;

    /// <summary>Translates a payment, which a query wraps in a delta and the stream does not.</summary>
    public FundingReport? Funding(JsonElement row)
    {
        var payment = (row.Field("delta") is { ValueKind: JsonValueKind.Object } delta ? delta : row).Read(WireJson.Default.WireFunding);
        return names.PairOf(payment.Coin) is not { } pair ? null : new FundingReport
        {
            TradingPair = pair,
            Amount = payment.Usdc,
            Asset = names.CollateralOf(MarketNames.DexOf(pair)) ?? throw new JsonException("The collateral of a payment's dex is not known yet."),
            Rate = payment.FundingRate,
            PositionAmount = payment.Szi,
            Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(TimeOf(row)),
        };
    }

    // A tid is a hash of the two oids, so it does not name a fill alone. Without one, the fills of an order
    // in one block differ in the position they started from, their price or their size.
    private static string TradeId(string market, WireFill fill) => fill.Tid is > 0
        ? string.Create(CultureInfo.InvariantCulture, $"{market}:{fill.Time}:{fill.Oid}:{fill.Tid}")
        : string.Create(CultureInfo.InvariantCulture, $"{market}:{fill.Time}:{fill.Oid}:{fill.StartPosition:G29}:{fill.Px:G29}:{fill.Sz:G29}");

    private FillOrigin OriginOf(WireFill fill) => fill switch
    {
        // Nothing but the display text tells these two from an order's fill.
        { Dir: "Auto-Deleveraging" } => FillOrigin.Deleveraging,
        { Dir: "Settlement" } => FillOrigin.Settlement,

        // The counterparty's ordinary fill carries the same mark, and names whose liquidation it was. Failing a name, it is the taker's.
        { Liquidation: { } mark } when mark.LiquidatedUser?.Equals(user, StringComparison.OrdinalIgnoreCase) ?? fill.Crossed => FillOrigin.Liquidation,
        _ => FillOrigin.Order,
    };
}
