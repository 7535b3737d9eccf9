namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>An account's open orders, and what it remembers of the others.</summary>
internal sealed class AccountOrders
{
    private readonly SortedDictionary<ulong, Order> _open = [];
    private readonly Dictionary<ulong, OrderRow> _latest = [];
    private readonly Dictionary<string, ulong> _newestByCloid = [];
    private readonly History<Order> _ended = new(10_000);

    /// <summary>Oldest first.</summary>
    public IReadOnlyCollection<Order> Open => _open.Values;

    /// <summary>One row for each change of status.</summary>
    public History<OrderRow> Changes { get; } = new(2000);

    /// <summary>The latest row of each order that is remembered: the ended ones in the order of their ending, and then the open ones.</summary>
    public IEnumerable<OrderRow> Latest => _ended.Concat(Open).Select(order => _latest[order.Id]);

    /// <summary>The order as it was at its last change of status. A cloid names the newest order that had it.</summary>
    public OrderRow? Find(OrderKey key) => _latest.GetValueOrDefault(key.Cloid is { } cloid ? _newestByCloid.GetValueOrDefault(cloid) : key.Oid);

    /// <summary>A cloid names the newest open order that has it.</summary>
    public Order? FindOpen(OrderKey key, uint asset) => key.Cloid is { } cloid
        ? Open.LastOrDefault(order => order.Terms.Cloid == cloid && order.Market.Asset == asset)
        : _open.GetValueOrDefault(key.Oid) is { } found && found.Market.Asset == asset ? found : null;

    public void Record(OrderRow row)
    {
        Changes.Add(row);
        Index(row);
    }

    /// <summary>Makes a row its order's latest.</summary>
    public void Index(OrderRow row)
    {
        var order = row.Order;
        if (order.Terms.Cloid is { } cloid && order.Id > _newestByCloid.GetValueOrDefault(cloid))
        {
            _newestByCloid[cloid] = order.Id;
        }

        _latest[order.Id] = row;
        if (!order.HasEnded)
        {
            _open[order.Id] = order;
            return;
        }

        _open.Remove(order.Id);
        if (_ended.Add(order) is { } oldest)
        {
            Forget(oldest);
        }
    }

    private void Forget(Order order)
    {
        _latest.Remove(order.Id);
        if (order.Terms.Cloid is { } cloid && _newestByCloid.GetValueOrDefault(cloid) == order.Id)
        {
            _newestByCloid.Remove(cloid);
        }
    }
}
