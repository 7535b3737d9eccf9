using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>The orders of a batch that a limit keeps back while its exits go out. They are never signed, and so fail for certain.</summary>
internal sealed class WithheldOrders(IReadOnlyList<InFlightOrder> batch, Refusal refusal)
{
    private readonly OrderTicket?[] _tickets = [.. batch.Select(order => GoesOut(order) ? null : new OrderTicket { WireId = Cloid.Unsent() })];

    public IEnumerable<OrderReport> Rejections =>
        batch.Zip(_tickets).Where(each => each.Second is not null).Select(each => RequestResolver.Rejection(each.First.TradingPair, each.Second!, refusal));

    /// <summary>An attached exit closes nothing yet, and shares its entry's fate.</summary>
    public static bool GoesOut(InFlightOrder order) => ActionCost.IsExit(order) && order.EntryId is null;

    /// <summary>The tickets of the whole batch, given those of its exits.</summary>
    public OrderTicket[] Among(IEnumerable<OrderTicket> exits)
    {
        var signed = new Queue<OrderTicket>(exits);
        return Array.ConvertAll(_tickets, ticket => ticket ?? signed.Dequeue());
    }
}
