using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The committed state that a node's queries show.</summary>
internal sealed record NodeView(
    Block Latest, Func<string, ChainAccount?> FindAccount, Func<OrderId, StoredOrder?> FindOrder, Func<IReadOnlyList<MarketInfo>> GetMarkets, TransactionIndex Transactions)
{
    /// <summary>A view for use before the node's next block.</summary>
    public static NodeView Of(ChainNode node) => new(node.Latest, node.Accounts.Find, id => node.FindOrder(id), node.GetMarkets, node.Transactions);

    /// <summary>A view that stays at the node's latest block.</summary>
    public static NodeView Frozen(ChainNode node)
    {
        var accounts = node.Accounts.All.ToDictionary(account => account.Address);
        var orders = node.GetStoredOrders().ToDictionary(stored => stored.Order.Id);
        var markets = node.GetMarkets();
        return new(node.Latest, accounts.GetValueOrDefault, orders.GetValueOrDefault, () => markets, node.Transactions);
    }

    public IncludedTransaction? FindTransaction(string hash) => Transactions.Find(hash) is { } found && found.Block.Height <= Latest.Height ? found : null;
}
