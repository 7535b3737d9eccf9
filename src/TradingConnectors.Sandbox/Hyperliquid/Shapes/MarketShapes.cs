using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>How a client wants a book: merged to some significant figures or not, and 5 levels deep or 20.</summary>
internal sealed record BookView(int? Figures, int? Mantissa, bool IsFast);

/// <summary>The JSON of market data.</summary>
internal static class MarketShapes
{
    private const string TokenSupply = "1000000000.0";

    public static JsonObject Mids(Listing listing, Dex dex) =>
        new(listing.Markets.Where(market => market.Dex == dex).Select(market => KeyValuePair.Create<string, JsonNode?>(market.Coin, (market.Mid ?? market.Mark).ToWire())));

    public static JsonObject Book(Market market, BookView view, long now) => new()
    {
        ["coin"] = market.Coin,
        ["time"] = now,
        ["levels"] = new JsonArray(Levels(market.Book, isBuy: true, view), Levels(market.Book, isBuy: false, view)),
    };

    public static JsonObject Bbo(Market market, long now) => new()
    {
        ["coin"] = market.Coin,
        ["time"] = now,
        ["bbo"] = new JsonArray(Level(market.Book.Best(isBuy: true)), Level(market.Book.Best(isBuy: false))),
    };

    public static JsonArray Contexts(IEnumerable<Market> markets, long now) => markets.ToJsonArray(market => Context(market, now));

    public static JsonObject Context(Market market, long now)
    {
        var day = market.Tape.LastDay(now);
        var context = market.IsSpot ? SpotContext(market) : PerpetualContext(market);
        context["prevDayPx"] = (day.FirstOrDefault()?.Open ?? market.StartPrice).ToWire();
        context["dayNtlVlm"] = day.Sum(candle => candle.Value).ToWire();
        context["markPx"] = market.Mark.ToWire();
        context["midPx"] = market.Mid?.ToWire();
        context["dayBaseVlm"] = day.Sum(candle => candle.Volume).ToWire();
        return context;
    }

    public static JsonObject Trade(Trade trade) => new()
    {
        ["coin"] = trade.Market.Coin,
        ["side"] = WireText.SideLetter(trade.TakerBuys),
        ["px"] = trade.Price.ToWire(),
        ["sz"] = trade.Size.ToWire(),
        ["time"] = trade.Time,
        ["hash"] = trade.Hash,
        ["tid"] = trade.Id,
        ["users"] = new JsonArray(trade.Buyer, trade.Seller),
    };

    public static JsonObject Candle(Market market, string interval, Candle candle) => new()
    {
        ["t"] = candle.Start,
        ["T"] = candle.End,
        ["s"] = market.Coin,
        ["i"] = interval,
        ["o"] = candle.Open.ToWire(),
        ["c"] = candle.Close.ToWire(),
        ["h"] = candle.High.ToWire(),
        ["l"] = candle.Low.ToWire(),
        ["v"] = candle.Volume.ToNoisyWire(),
        ["n"] = candle.Trades,
    };

    public static JsonObject Funding(Market market, FundingRow row) => new()
    {
        ["coin"] = market.Coin,
        ["fundingRate"] = row.Rate.ToWire(),
        ["premium"] = row.Premium.ToWire(),
        ["time"] = row.Time,
    };

    // The exchange lists other venues' rates beside its own.
    public static JsonArray PredictedFunding(Market market, long now) => new(market.Coin, new JsonArray(new JsonArray("HlPerp", new JsonObject
    {
        ["fundingRate"] = market.Funding.Current.ToWire(),
        ["nextFundingTime"] = HourlyFunding.HourAfter(now),
        ["fundingIntervalHours"] = 1,
    })));

    private static JsonObject SpotContext(Market market) => new() { ["coin"] = market.Coin, ["circulatingSupply"] = TokenSupply, ["totalSupply"] = TokenSupply };

    private static JsonObject PerpetualContext(Market market) => new()
    {
        ["funding"] = market.Funding.Current.ToWire(),
        ["openInterest"] = market.OpenInterest.ToWire(),
        ["premium"] = market.Premium?.ToWire(),
        ["oraclePx"] = market.Mark.ToWire(),
        ["impactPxs"] = market.Book.Best(isBuy: true) is { } bid && market.Book.Best(isBuy: false) is { } ask ? new JsonArray(bid.Price.ToWire(), ask.Price.ToWire()) : null,
    };

    private static JsonArray Levels(Book book, bool isBuy, BookView view)
    {
        var depth = view.IsFast ? 5 : 20;
        return (view.Figures is { } figures ? book.MergedLevels(isBuy, figures, view.Mantissa ?? 1).Take(depth) : book.Levels(isBuy, depth)).ToJsonArray(Level);
    }

    private static JsonObject? Level(Level? level) => level is null ? null : new() { ["px"] = level.Price.ToWire(), ["sz"] = level.Size.ToWire(), ["n"] = level.Orders };
}
