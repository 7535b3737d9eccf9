using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's public routes.</summary>
internal sealed class MarketAnswers(IndexerTables tables)
{
    public static JsonNode Time(long now) => new JsonObject { ["iso"] = WireText.Iso(now), ["epoch"] = now / 1_000m };

    public JsonNode Markets(RestQuery query) => MarketShapes.Markets(query.Text("ticker") is { } ticker
        ? [tables.FindMarket(ticker) ?? throw RestException.NotFound($"{Echo.Of(ticker)} not found in markets of type PERPETUAL")]
        : tables.Markets.Take(query.Limit()));

    public JsonNode Book(RestQuery query) => MarketShapes.Book(Market(query));

    public JsonNode Trades(RestQuery query)
    {
        var isWanted = query.BeforeOrAt("created");
        return query.PageOfHistory("trades", Market(query).Trades.Where(trade => isWanted(trade.Block)), MarketShapes.Trade);
    }

    public JsonNode Candles(RestQuery query)
    {
        var market = Market(query);
        var series = market.FindCandles(query.Text("resolution"))
            ?? throw RestException.Invalid("resolution", $"one of {string.Join(", ", market.Candles.Select(each => each.Resolution))}");
        var from = query.Time("fromISO") ?? long.MinValue;
        var to = query.Time("toISO") ?? long.MaxValue;
        return MarketShapes.Candles(market.CandlesBefore(series, to).TakeWhile(candle => candle.StartedAt >= from).Take(query.Limit()), market.Ticker, series.Resolution);
    }

    public JsonNode Funding(RestQuery query)
    {
        var market = Market(query);
        var isWanted = query.BeforeOrAt("effective");
        var rows = market.FundingNewestFirst().Where(funding => isWanted(funding.Block)).Take(query.Limit());
        return new JsonObject { ["historicalFunding"] = rows.ToJsonArray(funding => MarketShapes.Funding(funding, market.Ticker)) };
    }

    private IndexedMarket Market(RestQuery query) =>
        tables.FindMarket(query.Text("ticker")) ?? throw RestException.Invalid("ticker", "a valid ticker (BTC-USD, etc)");
}
