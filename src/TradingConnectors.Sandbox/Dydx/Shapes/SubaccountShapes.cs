using System.Text.Json.Nodes;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The forms of a subaccount and its positions. REST counts funding that is not yet settled as USDC.</summary>
internal static class SubaccountShapes
{
    private const string Usdc = "USDC";

    public static JsonObject Summary(IndexedSubaccount subaccount, IndexerTables tables)
    {
        var held = subaccount.OpenPositions.Values.Select(position => (position.Size, Market: tables.FindMarket(position.Ticker)!)).ToList();
        var equity = subaccount.Usdc + subaccount.UnsettledFunding + Numeric.Sum(held.Select(each => each.Size * each.Market.OraclePrice));
        var margin = Numeric.Sum(held.Select(each => each.Size.Abs() * each.Market.OraclePrice * each.Market.InitialMarginFraction));
        return new()
        {
            ["address"] = subaccount.Id.Owner,
            ["subaccountNumber"] = subaccount.Id.Number,
            ["equity"] = equity.ToString(),
            ["freeCollateral"] = (equity - margin).ToString(),
            ["openPerpetualPositions"] = subaccount.OpenPositions.Values.ToJsonObject(position => position.Ticker, position => Position(position, subaccount.Id, tables)),
            ["assetPositions"] = Assets(subaccount).ToJsonObject(_ => Usdc, asset => asset),
            ["marginEnabled"] = true,
            ["updatedAtHeight"] = subaccount.UpdatedAtHeight.Text(),
            ["latestProcessedBlockHeight"] = tables.Latest.Height.Text(),
        };
    }

    public static IEnumerable<JsonObject> Assets(IndexedSubaccount subaccount) =>
        subaccount.Usdc + subaccount.UnsettledFunding is { Sign: not 0 } usdc ? [Asset(usdc, subaccount.Id)] : [];

    public static JsonObject StreamAsset(Numeric usdc, SubaccountId id) => Asset(usdc, id).With("address", id.Owner).With("positionId", Uuids.OfPosition(id, Usdc));

    public static JsonObject Position(PositionRow position, SubaccountId id, IndexerTables tables)
    {
        var shape = Common(position, id, tables.FindMarket(position.Ticker)!.OraclePrice);
        shape["createdAt"] = position.Opened.Iso();
        shape["createdAtHeight"] = position.Opened.Height.Text();
        shape["closedAt"] = position.Closed?.Iso();
        return shape;
    }

    public static JsonObject StreamPosition(PositionRow position, SubaccountId id, Numeric oraclePrice) =>
        Common(position, id, oraclePrice).With("address", id.Owner).With("positionId", Uuids.OfPosition(id, position.OpeningEventId));

    public static string StatusOf(PositionRow position) => position.Closed is null ? "OPEN" : "CLOSED";

    // A debt has a positive size too.
    private static JsonObject Asset(Numeric usdc, SubaccountId id) => new()
    {
        ["size"] = usdc.Abs().ToString(),
        ["symbol"] = Usdc,
        ["side"] = WireText.Direction(usdc.Sign >= 0),
        ["assetId"] = "0",
        ["subaccountNumber"] = id.Number,
    };

    private static JsonObject Common(PositionRow position, SubaccountId id, Numeric oraclePrice) => new()
    {
        ["market"] = position.Ticker,
        ["status"] = StatusOf(position),
        ["side"] = WireText.Direction(position.IsLong),
        ["size"] = position.Size.ToString(),
        ["maxSize"] = position.MaxSize?.ToString(),
        ["entryPrice"] = position.EntryPrice.ToString(),
        ["exitPrice"] = position.ExitPrice?.ToString(),
        ["realizedPnl"] = position.RealizedPnl().ToString(),
        ["unrealizedPnl"] = position.UnrealizedPnl(oraclePrice).ToString(),
        ["sumOpen"] = position.SumOpen.ToString(),
        ["sumClose"] = position.SumClose.ToString(),
        ["netFunding"] = position.NetFunding.ToString(),
        ["subaccountNumber"] = id.Number,
    };
}
