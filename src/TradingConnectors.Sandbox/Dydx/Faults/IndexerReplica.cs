namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A read replica of the indexer's database that has stalled. Its height has stopped with it, which is how a client can tell.</summary>
internal static class IndexerReplica
{
    /// <summary>A copy that shares nothing which changes. It must be made between two blocks.</summary>
    public static IndexerTables Of(IndexerTables tables)
    {
        var replica = new IndexerTables(tables.Markets.Select(market => market.Copy()), tables.Latest);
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
