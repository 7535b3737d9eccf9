namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A read replica of the indexer's database that has stalled. Its height has stopped with it, which is how a client can tell.</summary>
internal static class IndexerReplica
{
    /// <summary>A copy of the subaccounts, their orders and the height. The markets are shared, and so stay current.</summary>
    public static IndexerTables Of(IndexerTables tables) => Of(tables, tables.Markets);

    /// <summary>The same copy, with these markets.</summary>
    public static IndexerTables Of(IndexerTables tables, IEnumerable<IndexedMarket> markets)
    {
        var replica = new IndexerTables(markets, tables.Latest);
        foreach (var (id, seen) in tables.ShortTermOrders)
        {
            replica.ShortTermOrders.Add(id, seen);
        }

        foreach (var subaccount in tables.Subaccounts.Values)
        {
            SavedSubaccount.Of(subaccount).CopyTo(replica.GetSubaccount(subaccount.Id));
        }

        return replica;
    }
}
