using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The subscriptions to public data.</summary>
internal sealed class MarketFeeds(ExchangeState state)
{
    private const long BookPause = 5000;
    private const long FastBookPause = 500;

    /// <summary>The feed, or null if the type is not one of these.</summary>
    public Feed? Open(string type, Arguments arguments) => type switch
    {
        "l2Book" => Book(arguments.Market, arguments.BookView),
        "bbo" => Bbo(arguments.Market),
        "trades" => Trades(arguments.Market),
        "candle" => Candles(arguments.Market, arguments.Interval),
        "activeAssetCtx" => Context(arguments.Market),
        "assetCtxs" => Contexts(arguments.Dex),
        "spotAssetCtxs" => new(type, []) { State = () => MarketShapes.Contexts(state.Listing.SpotMarkets, state.Now) },
        "allDexsAssetCtxs" => new(type, []) { State = () => new JsonObject { ["ctxs"] = state.Listing.Dexes.ToJsonArray(dex => new JsonArray(dex.Name, ContextsOn(dex))) } },
        "allMids" => Mids(arguments.Dex),
        _ => null,
    };

    private static JsonObject Identity(Market market) => new() { ["coin"] = market.Coin };

    private static IEnumerable<Trade> TradesOn(Market market, IReadOnlyList<ExchangeEvent> events) =>
        events.OfType<Traded>().Select(traded => traded.Trade).Where(trade => trade.Market == market);

    private static Feed Trades(Market market) => new("trades", Identity(market))
    {
        Snapshot = () => market.Tape.Recent.Last is null ? null : market.Tape.Recent.ToJsonArray(MarketShapes.Trade),
        Changes = events => Feed.Batch(TradesOn(market, events), trades => trades.ToJsonArray(MarketShapes.Trade)),
    };

    private Feed Candles(Market market, string interval) => new("candle", Identity(market).With("interval", interval))
    {
        Changes = events => Feed.Batch(TradesOn(market, events), _ => MarketShapes.Candle(market, interval, state.HistoryOf(market).LatestCandle(interval))),
    };

    private Feed Book(Market market, BookView view)
    {
        var identity = new JsonObject { ["coin"] = market.Coin, ["nSigFigs"] = view.Figures, ["mantissa"] = view.Mantissa };
        return new("l2Book", identity.With("fast", view.IsFast ? true : null))
        {
            State = () => MarketShapes.Book(market, view, state.Now).With("fast", view.IsFast ? true : null),
            Pause = view.IsFast ? FastBookPause : BookPause,
        };
    }

    private Feed Bbo(Market market)
    {
        var sent = Best();
        return new("bbo", Identity(market)) { Snapshot = Send, Changes = _ => sent == Best() ? [] : [Send()] };

        (Level?, Level?) Best() => (market.Book.Best(isBuy: true), market.Book.Best(isBuy: false));

        JsonNode Send()
        {
            sent = Best();
            return MarketShapes.Bbo(market, state.Now);
        }
    }

    private Feed Context(Market market) => new(market.IsSpot ? "activeSpotAssetCtx" : "activeAssetCtx", Identity(market))
    {
        State = () => Identity(market).With("ctx", MarketShapes.Context(market, state.Now)),
    };

    private Feed Contexts(Dex dex) => new("assetCtxs", new() { ["dex"] = dex.Name }) { State = () => new JsonObject { ["dex"] = dex.Name, ["ctxs"] = ContextsOn(dex) } };

    private JsonArray ContextsOn(Dex dex) => MarketShapes.Contexts(state.Listing.Perpetuals(dex), state.Now);

    private Feed Mids(Dex dex) => new("allMids", new JsonObject().With("dex", dex.IsFirst ? null : dex.Name))
    {
        State = () => new JsonObject().With("dex", dex.IsFirst ? null : dex.Name).With("mids", MarketShapes.Mids(state.Listing, dex)),
    };
}
