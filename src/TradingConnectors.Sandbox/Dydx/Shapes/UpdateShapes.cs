using System.Diagnostics;
using System.Text.Json.Nodes;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The contents of a socket's updates.</summary>
internal static class UpdateShapes
{
    public static JsonObject Contents(Update update) => update switch
    {
        SubaccountUpdate change => Subaccount(change).With("blockHeight", change.Height.Text()),
        LevelChanged(var market, var side, var level) =>
            One(side == OrderSide.Buy ? "bids" : "asks", new JsonArray(market.PriceOf(level.Price).ToString(), market.SizeOf(level.Size).ToString())),
        Traded traded => new() { ["trades"] = traded.Trades.ToJsonArray(MarketShapes.StreamTrade) },
        CandleChanged(var ticker, var resolution, var candle) => MarketShapes.StreamCandle(candle, ticker, resolution),
        OracleChanged change => new() { ["oraclePrices"] = new JsonObject { [change.Market.Ticker] = Oracle(change) } },
        MarketChanged(var market) => new() { ["trading"] = new JsonObject { [market.Ticker] = MarketShapes.Terms(market).With("id", market.Spec.Id.Value.Text()).With("marketId", market.Spec.Id.Value) } },
        StatisticsChanged change => new() { ["trading"] = new JsonObject { [change.Ticker] = ChangedFields(change) } },
        BlockIndexed(var block) => new() { ["blockHeight"] = block.Height.Text(), ["time"] = block.Iso() },
        _ => throw new UnreachableException(),
    };

    private static JsonObject Subaccount(SubaccountUpdate update) => update switch
    {
        OrderOpened opened => One("orders", OrderShapes.Opened(opened.Order)),
        OrderClosed closed => One("orders", OrderShapes.Closed(closed)),
        UnknownOrderClosed closed => One("orders", OrderShapes.Closed(closed)),
        UsdcChanged change => One("assetPositions", SubaccountShapes.StreamAsset(change.Usdc, change.Subaccount)),
        Filled filled => One("fills", FillShapes.Stream(filled.Fill, filled.Subaccount))
            .With("perpetualPositions", new JsonArray(SubaccountShapes.StreamPosition(filled.Position, filled.Subaccount, filled.OraclePrice)))
            .With("orders", filled.Order is { } order ? new JsonArray(OrderShapes.WithFill(order)) : null),
        _ => throw new UnreachableException(),
    };

    private static JsonObject One(string list, JsonNode item) => new() { [list] = new JsonArray(item) };

    private static JsonObject Oracle(OracleChanged change) => new()
    {
        ["oraclePrice"] = change.Price.ToString(),
        ["effectiveAt"] = change.Block.Iso(),
        ["effectiveAtHeight"] = change.Block.Height.Text(),
        ["marketId"] = change.Market.Spec.Id.Value,
    };

    private static JsonObject ChangedFields(StatisticsChanged change)
    {
        var before = MarketShapes.Statistics(change.Before);
        return MarketShapes.Statistics(change.After)
            .Where(field => !JsonNode.DeepEquals(field.Value, before[field.Key]))
            .ToJsonObject(field => field.Key, field => field.Value!.DeepClone());
    }
}
