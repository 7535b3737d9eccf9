using IndexerIds = TradingConnectors.Dydx.IndexerIds;
using OrderId = TradingConnectors.Engine.OrderId;
using SubaccountId = TradingConnectors.Engine.SubaccountId;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's ids for the engine's things.</summary>
internal static class Uuids
{
    public static string Of(SubaccountId id) => IndexerIds.Subaccount(id.Owner, id.Number);

    public static string Of(in OrderId id) => IndexerIds.Order(Of(id.Subaccount), id.ClientId, id.Market.Value, (uint)id.Kind);

    /// <summary>Fills are events of a block's first transaction, which is the proposer's.</summary>
    public static string OfEvent(long height, uint index) => IndexerIds.Event((uint)height, transactionIndex: 0, index);

    public static string OfFill(FillRow fill) => IndexerIds.Fill(fill.EventId, fill.IsTaker);

    /// <summary>Opaque to clients. It tells a position from the subaccount's others, earlier ones in the same market included.</summary>
    public static string OfPosition(SubaccountId id, string distinction) => IndexerIds.Subaccount($"{Of(id)}-{distinction}", 0);
}
