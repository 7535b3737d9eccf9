using System.Text.Json;

namespace TradingConnectors.Local;

/// <summary>Copies what survives a restart out of a node. The caller holds its gate, and the copy shares nothing with it.</summary>
internal static class NodeSaver
{
    /// <summary>How many fills, how many funding payments and how many ended orders are saved for each account.</summary>
    public const int HistoryLimit = 2_000;

    public static SavedExchange Capture(LocalNode node) => new(
        node.Clock.LastBlock,
        node.Clock.Stamp(),
        node.Drafter.LastNumber,
        node.Trades.LastTrade,
        [.. node.Markets.All.Select(market => new SavedMarket(market.Id.Value, market.Pair))],
        [.. node.Accounts.All.Select(Capture)],
        JsonElement.Parse(node.Engine.Save()));

    private static SavedAccount Capture(LocalAccount account) => new(
        account.Id.Owner,
        account.Positions.ToDictionary(each => each.Key, each => each.Value.EntryPrice),
        [.. account.EndedOrders.TakeLast(HistoryLimit).Concat(account.LiveOrders.Values).Select(SavedOrder.Of)],
        [.. account.Fills.TakeLast(HistoryLimit).Select(SavedFill.Of)],
        [.. account.Funding.TakeLast(HistoryLimit).Select(SavedFunding.Of)]);
}
