using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox;

/// <summary>
/// An exchange's true state in the one form that the page draws, which <c>types.d.mts</c> describes. Numbers are text, and times
/// Unix milliseconds. It is used inside the exchange's lock.
/// </summary>
internal abstract class VenueView
{
    private const int Depth = 10;
    private const int MostTrades = 22;
    private const int MostOrders = 100;

    // The chart has room for one fill of each side in this many milliseconds.
    private const int FillSpacing = 3_000;

    private readonly PriceTrails _trails = new();

    protected abstract IEnumerable<(string Pair, string Price)> Prices { get; }

    /// <summary>Call whenever a block is due.</summary>
    public void Record(long time) => _trails.Record(time, Prices);

    /// <summary>Shows a pair, or the first market if the exchange does not list that one.</summary>
    public JsonObject Show(string? pair, long now)
    {
        var pairs = Prices.Select(market => market.Pair).ToList();
        var shown = pairs.Find(known => known.Equals(pair, StringComparison.OrdinalIgnoreCase)) ?? pairs.FirstOrDefault();
        return new()
        {
            ["time"] = now,
            ["markets"] = Prices.ToJsonArray(market => new JsonObject { ["pair"] = market.Pair, ["price"] = market.Price }),
            ["market"] = shown is null ? null : ShowMarket(shown, now),
        };
    }

    /// <summary>Best price first.</summary>
    protected abstract IEnumerable<LevelLine> Levels(string pair, bool isBuy, int depth);

    /// <summary>Newest first. The side is the taker's.</summary>
    protected abstract IEnumerable<TradeLine> Trades(string pair);

    /// <summary>The accounts' own sides of trades from this time on.</summary>
    protected abstract IEnumerable<TradeLine> Fills(string pair, long since);

    protected abstract IEnumerable<OrderLine> Orders(string pair);

    protected abstract IEnumerable<PositionLine> Positions(string pair);

    private static string SideOf(bool isBuy) => isBuy ? "buy" : "sell";

    private static JsonObject Shape(LevelLine level) => new() { ["price"] = level.Price, ["size"] = level.Size };

    private static JsonObject Shape(TradeLine trade) => new() { ["time"] = trade.Time, ["side"] = SideOf(trade.IsBuy), ["price"] = trade.Price, ["size"] = trade.Size };

    private static JsonObject Shape(PositionLine position) =>
        new() { ["account"] = position.Account, ["size"] = position.Size, ["entryPrice"] = position.EntryPrice, ["profit"] = position.Profit };

    private static JsonObject Shape(OrderLine order) => new()
    {
        ["account"] = order.Account,
        ["clientId"] = order.ClientId,
        ["kind"] = order.Kind,
        ["side"] = SideOf(order.IsBuy),
        ["price"] = order.Price,
        ["size"] = order.Size,
        ["filled"] = order.Filled,
    };

    private JsonObject ShowMarket(string pair, long now)
    {
        var orders = Orders(pair).ToList();
        return new()
        {
            ["pair"] = pair,
            ["history"] = _trails.Of(pair),
            ["bids"] = Levels(pair, isBuy: true, Depth).ToJsonArray(Shape),
            ["asks"] = Levels(pair, isBuy: false, Depth).ToJsonArray(Shape),
            ["trades"] = Trades(pair).Take(MostTrades).ToJsonArray(Shape),
            ["fills"] = Fills(pair, now - (PriceTrails.Seconds * 1_000)).DistinctBy(fill => (fill.Time / FillSpacing, fill.IsBuy)).ToJsonArray(Shape),
            ["orders"] = orders.Take(MostOrders).ToJsonArray(Shape),
            ["orderCount"] = orders.Count,
            ["positions"] = Positions(pair).ToJsonArray(Shape),
        };
    }

    protected sealed record LevelLine(string Price, string Size);

    protected sealed record TradeLine(long Time, bool IsBuy, string Price, string Size);

    /// <summary>A TWAP has no price.</summary>
    protected sealed record OrderLine(string Account, string? ClientId, string Kind, bool IsBuy, string? Price, string Size, string Filled);

    /// <summary>A spot holding has no entry price or profit.</summary>
    protected sealed record PositionLine(string Account, string Size, string? EntryPrice, string? Profit);
}
