using System.Globalization;
using System.Text.Json;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Translates an account's orders, fills and positions, from the stream and from queries alike. A row of a market that is
/// not a first-dex perpetual gives null, whatever else it holds. Any other row that cannot be read throws.
/// </summary>
internal static class AccountTranslator
{
    /// <summary>Translates the answer about one order. Null means only that the exchange shows none.</summary>
    public static OrderReport? Lookup(JsonElement answer)
    {
        var lookup = answer.Read(WireJson.Default.WireOrderLookup);
        return lookup.Status switch
        {
            "unknownOid" => null,
            "order" => OrderUpdate(lookup.Order) ?? throw new JsonException("The order is not of a perpetual."),
            _ => throw new JsonException("It holds neither an order nor unknownOid."),
        };
    }

    public static OrderReport? OrderUpdate(JsonElement row)
    {
        var update = row.Read(WireJson.Default.WireOrderUpdate);
        return Order(update.Order, update.Status);
    }

    public static OrderReport? Order(JsonElement row, string statusWord)
    {
        if (PairOf(row) is not { } pair)
        {
            return null;
        }

        var order = row.Read(WireJson.Default.WireOrder);
        var report = StatusWords.Report(pair, statusWord);
        return report with
        {
            WireId = WireId(order.Cloid),
            ExchangeOrderId = OrderId(order.Oid),
            RemainingAmount = order.Sz >= 0 ? order.Sz : throw new JsonException("An order has a negative size."),
            Terms = report.Status == OrderStatus.Open ? Terms(pair, order) : null,
        };
    }

    public static FillReport? Fill(JsonElement row, string user)
    {
        if (PairOf(row) is not { } pair)
        {
            return null;
        }

        var fill = row.Read(WireJson.Default.WireFill);
        if (fill.Sz <= 0 || fill.Px < 0)
        {
            throw new JsonException("A fill has an impossible size or price.");
        }

        return new FillReport
        {
            TradeId = TradeId(pair, fill),
            TradingPair = pair,
            Side = SideOf(fill.Side),
            Price = fill.Px,
            Amount = fill.Sz,
            Fee = fill.Fee,
            FeeCurrency = fill.FeeToken ?? Perpetuals.Collateral,
            Liquidity = fill.Crossed ? Liquidity.Taker : Liquidity.Maker,
            Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(fill.Time),
            WireId = WireId(fill.Cloid),
            ExchangeOrderId = OrderId(fill.Oid),

            // The counterparty's ordinary fill carries the same mark, and names whose liquidation it was. Failing a name, it is the taker's.
            Origin = fill.Liquidation is { } mark && (mark.LiquidatedUser?.Equals(user, StringComparison.OrdinalIgnoreCase) ?? fill.Crossed)
                ? FillOrigin.Liquidation
                : FillOrigin.Order,
        };
    }

    /// <summary>Translates a clearinghouse state. Its older shape has no time, and is given the present one.</summary>
    public static AccountReport Account(JsonElement state, long now)
    {
        var account = state.Read(WireJson.Default.WireAccount);
        var positions = new List<Position>();
        foreach (var position in account.AssetPositions.Select(entry => entry.Position))
        {
            if (position.Szi != 0 && Perpetuals.PairOf(position.Coin) is { } pair)
            {
                positions.Add(new Position { TradingPair = pair, Amount = position.Szi, EntryPrice = position.EntryPx ?? 0 });
            }
        }

        var (equity, marginUsed) = account.MarginSummary;
        return new AccountReport
        {
            Timestamp = DateTimeOffset.FromUnixTimeMilliseconds(account.Time ?? now),
            Balances = [new Balance { Asset = Perpetuals.Collateral, Total = equity, Available = account.Withdrawable ?? Math.Max(0, equity - marginUsed) }],
            Positions = positions,
        };
    }

    public static ExchangeOrderId OrderId(ulong oid) => new(oid.ToString(CultureInfo.InvariantCulture));

    public static ulong Oid(ExchangeOrderId id) => ulong.Parse(id.ToString(), CultureInfo.InvariantCulture);

    private static string? PairOf(JsonElement row) =>
        Perpetuals.PairOf(row.Field("coin").Text() is { Length: > 0 } coin ? coin : throw new JsonException("A row names no coin."));

    private static string? WireId(string? cloid) => string.IsNullOrEmpty(cloid) ? null : cloid.ToLowerInvariant();

    private static Side SideOf(string side) => side switch
    {
        "B" => Side.Buy,
        "A" => Side.Sell,
        _ => throw new JsonException("A side is neither B nor A."),
    };

    // A stop that follows the whole position has size zero, which no request can express.
    private static OrderRequest? Terms(string pair, WireOrder order) => (order.OrigSz ?? order.Sz) <= 0 ? null : new OrderRequest
    {
        TradingPair = pair,
        Side = SideOf(order.Side),
        Amount = order.OrigSz ?? order.Sz,
        Price = order.LimitPx,
        ReduceOnly = order.ReduceOnly ?? false,
        Type = order.Tif switch
        {
            "Alo" => OrderType.PostOnly,
            "Ioc" or "FrontendMarket" => OrderType.ImmediateOrCancel,
            _ => OrderType.Limit,
        },
    };

    // A tid is a hash of the two oids, so it does not name a fill alone. Without one, the fills of an order
    // in one block differ in the position they started from, their price or their size.
    private static string TradeId(string pair, WireFill fill) => fill.Tid is > 0
        ? string.Create(CultureInfo.InvariantCulture, $"{pair}:{fill.Time}:{fill.Oid}:{fill.Tid}")
        : string.Create(CultureInfo.InvariantCulture, $"{pair}:{fill.Time}:{fill.Oid}:{fill.StartPosition:G29}:{fill.Px:G29}:{fill.Sz:G29}");
}
