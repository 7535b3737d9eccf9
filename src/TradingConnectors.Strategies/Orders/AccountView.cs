namespace TradingConnectors.Strategies;

/// <summary>One connector's positions and balances, and the strategy's orders on it, as of one event.</summary>
internal sealed class AccountView(OrderIds ids)
{
    private readonly OrderedDictionary<ClientOrderId, StrategyOrder> _orders = [];
    private readonly OrderedDictionary<string, Position> _positions = [];
    private readonly OrderedDictionary<string, Balance> _balances = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The number of the last event that it includes.</summary>
    public long Sequence { get; private set; }

    public int OrderCount => _orders.Count;

    public IReadOnlyList<StrategyOrder> Orders => [.. _orders.Values];

    public IReadOnlyList<Position> Positions => [.. _positions.Values];

    public IReadOnlyList<Balance> Balances => [.. _balances.Values];

    public StrategyOrder? Find(ClientOrderId id) => _orders.GetValueOrDefault(id);

    public Position PositionOf(string tradingPair) => _positions.GetValueOrDefault(tradingPair) ?? new Position { TradingPair = tradingPair, Amount = 0 };

    public Balance BalanceOf(string asset) => _balances.GetValueOrDefault(asset) ?? new Balance { Asset = asset, Total = 0, Available = 0 };

    public void Set(StrategyOrder order) => _orders[order.ClientOrderId] = order;

    public void Reset(ConnectorSnapshot snapshot) =>
        Reset(snapshot.Sequence, snapshot.OpenOrders.Where(ids.Owns).Select(StrategyOrder.Of), snapshot.Positions, snapshot.Balances);

    public void Reset(long sequence, IEnumerable<StrategyOrder> orders, IEnumerable<Position> positions, IEnumerable<Balance> balances)
    {
        Sequence = sequence;
        _orders.Clear();
        foreach (var order in orders)
        {
            Set(order);
        }

        ResetHoldings(positions, balances);
    }

    public void ResetHoldings(IEnumerable<Position> positions, IEnumerable<Balance> balances)
    {
        _positions.Clear();
        foreach (var position in positions)
        {
            Set(position);
        }

        _balances.Clear();
        foreach (var balance in balances)
        {
            _balances[balance.Asset] = balance;
        }
    }

    public void Apply(ConnectorEvent next)
    {
        Sequence = next.Sequence;
        if (next is OrderEvent about && ids.Owns(about.Order))
        {
            ApplyToOrder(about);
        }

        // The PositionChanged of a fill can come before the fill's own event, which waits until its order is known.
        switch (next)
        {
            case OrderFilled { Position: { } position }:
                Set(position);
                break;
            case ExternalFill { Position: { } position }:
                Set(position);
                break;
            case PositionChanged { IsCorrection: true } corrected:
                Set(corrected.Position);
                break;
            case BalanceChanged changed:
                _balances[changed.Balance.Asset] = changed.Balance;
                break;
        }
    }

    // An event may have been raised before the strategy's cancel or modification, so it does not undo them.
    private void ApplyToOrder(OrderEvent about)
    {
        if (about.Order.IsDone)
        {
            _orders.Remove(about.ClientOrderId);
            return;
        }

        var before = Find(about.ClientOrderId);
        Set(StrategyOrder.Of(about.Order) with
        {
            State = before?.State == OrderState.PendingCancel ? OrderState.PendingCancel : about.Order.State,
            Change = about is OrderModified or OrderModifyRefused ? null : before?.Change,
        });
    }

    private void Set(Position position)
    {
        if (position.Amount == 0)
        {
            _positions.Remove(position.TradingPair);
        }
        else
        {
            _positions[position.TradingPair] = position;
        }
    }
}
