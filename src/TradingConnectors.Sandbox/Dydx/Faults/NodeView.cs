using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The committed state that a node's queries show.</summary>
internal sealed record NodeView(Block Latest, Func<string, ChainAccount?> FindAccount, Func<OrderId, StoredOrder?> FindOrder, Func<string, IncludedTransaction?> FindTransaction)
{
    /// <summary>A view for use before the node's next block.</summary>
    public static NodeView Of(ChainNode node) => new(node.Latest, node.Accounts.Find, id => node.FindOrder(id), node.Transactions.Find);

    /// <summary>A view that stays at the node's latest block.</summary>
    public static NodeView Frozen(ChainNode node)
    {
        var latest = node.Latest;
        var accounts = node.Accounts.All.ToDictionary(account => account.Address);
        var orders = node.GetStoredOrders().ToDictionary(stored => stored.Order.Id);
        return new(
            latest,
            accounts.GetValueOrDefault,
            orders.GetValueOrDefault,
            hash => node.Transactions.Find(hash) is { } found && found.Block.Height <= latest.Height ? found : null);
    }
}
