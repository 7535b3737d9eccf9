using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>All that the indexer knows, and that its answers are read from.</summary>
internal sealed class IndexerTables(IEnumerable<IndexedMarket> markets, Block latest)
{
    private readonly Dictionary<MarketId, IndexedMarket> _markets = markets.ToDictionary(market => market.Spec.Id);

    /// <summary>The last block that has been indexed in full.</summary>
    public Block Latest { get; set; } = latest;

    public IEnumerable<IndexedMarket> Markets => _markets.Values;

    public Dictionary<SubaccountId, IndexedSubaccount> Subaccounts { get; } = [];

    /// <summary>The short-term orders that the indexer's node has seen, until their good-til block has passed.</summary>
    public Dictionary<OrderId, SeenOrder> ShortTermOrders { get; } = [];

    /// <summary>What there is to tell since the owner last emptied this list.</summary>
    public List<Update> Updates { get; } = [];

    public IndexedMarket this[MarketId id] => _markets[id];

    public void Add(IndexedMarket market) => _markets.Add(market.Spec.Id, market);

    public IndexedMarket? FindMarket(string? ticker) => Markets.FirstOrDefault(market => market.Ticker == ticker);

    public OrderRow? FindStored(in OrderId id) => Subaccounts.GetValueOrDefault(id.Subaccount)?.Orders.GetValueOrDefault(Uuids.Of(id));

    /// <summary>The subaccount, which starts empty at its first use.</summary>
    public IndexedSubaccount GetSubaccount(SubaccountId id) => Subaccounts.GetValueOrDefault(id) ?? (Subaccounts[id] = new(id));

    public OrderRow Store(OrderRow order) => GetSubaccount(order.Subaccount).Store(order);

    /// <summary>The stored orders, and the short-term ones that rest. Where an id is both, the stored status and fills win.</summary>
    public IEnumerable<OrderRow> OrdersOf(SubaccountId id)
    {
        var stored = Subaccounts.GetValueOrDefault(id)?.Orders ?? [];
        var resting = Resting().Where(order => order.Subaccount == id).ToDictionary(order => order.Id);
        return stored.Values.Where(order => !resting.ContainsKey(order.Id)).Concat(resting.Values.Select(order => Merge(order, stored.GetValueOrDefault(order.Id))));
    }

    public OrderRow? FindOrder(string uuid)
    {
        var stored = Subaccounts.Values.Select(subaccount => subaccount.Orders.GetValueOrDefault(uuid)).FirstOrDefault(order => order is not null);
        return Resting().FirstOrDefault(order => order.Id == uuid) is { } resting ? Merge(resting, stored) : stored;
    }

    private static OrderRow Merge(OrderRow resting, OrderRow? stored) => stored is null
        ? resting
        : resting with { Status = stored.Status, TotalFilled = stored.TotalFilled, CreatedAtHeight = stored.CreatedAtHeight, Updated = stored.Updated };

    private IEnumerable<OrderRow> Resting() => ShortTermOrders.Values.Select(seen => seen.Row).Where(order => order.Status == OrderRow.BestEffortOpened);
}

/// <summary>A short-term order on the node's own book, with the status and the fills that the node believes it to have.</summary>
internal sealed record SeenOrder(Order Order, OrderRow Row, Quantums Matched);
