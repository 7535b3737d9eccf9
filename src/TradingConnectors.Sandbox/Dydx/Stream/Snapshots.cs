using System.Globalization;
using System.Text.Json.Nodes;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What a subscription starts with, which is what REST would answer.</summary>
internal sealed class Snapshots(TrailingIndexer indexer, ChainFaults faults)
{
    private const int RecentBlocks = 20;

    /// <summary>The maker of a topic's snapshot, or null if its id names nothing.</summary>
    public Func<JsonObject>? For(Topic topic) => (topic.Channel, topic.Id.Split('/')) switch
    {
        (Topic.Markets, _) => () => MarketShapes.Markets(indexer.Tables.Markets),
        (Topic.BlockHeight, _) => () => MarketShapes.Height(indexer.Tables.Latest),
        (Topic.Orderbook, [var ticker]) when indexer.Tables.FindMarket(ticker) is { } market => () => MarketShapes.Book(market),
        (Topic.Trades, [var ticker]) when indexer.Tables.FindMarket(ticker) is { } market =>
            () => new() { ["trades"] = market.Trades.NewestFirst().Take(RestQuery.MaxRows).ToJsonArray(MarketShapes.Trade) },
        (Topic.Candles, [var ticker, var resolution]) when indexer.Tables.FindMarket(ticker) is { } market && market.FindCandles(resolution) is { } series =>
            () => MarketShapes.Candles(market.CandlesBefore(series, long.MaxValue).Take(RestQuery.MaxRows), ticker, resolution),
        (Topic.Subaccounts, [var address, var digits]) when Addresses.IsValid(address) && NumberOf(digits) is { } number => () => Subaccount(new(address, number), faults.IndexerView),
        _ => null,
    };

    private static uint? NumberOf(string digits) =>
        uint.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        && number <= ChainLimits.MaxSubaccountNumber && number.Text() == digits ? number : null;

    private static JsonObject Subaccount(SubaccountId id, IndexerTables view) => !view.Subaccounts.TryGetValue(id, out var subaccount) ? [] : new()
    {
        ["subaccount"] = SubaccountShapes.Summary(subaccount, view),
        ["orders"] = OrderAnswers.LatestFirst(view.OrdersOf(id).Where(order => MayStillFill(order, view.Latest))).Take(RestQuery.MaxRows).ToJsonArray(OrderShapes.Rest),
        ["blockHeight"] = view.Latest.Height.Text(),
    };

    private static bool MayStillFill(OrderRow order, Block latest) => order.Status is OrderRow.Open or OrderRow.Untriggered or OrderRow.BestEffortOpened
        || (order is { Status: OrderRow.BestEffortCanceled, Kind: OrderKind.ShortTerm } && order.Expiry > latest.Height - RecentBlocks);
}
