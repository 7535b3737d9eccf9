using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>All that rests at one price.</summary>
internal sealed record Level(decimal Price, decimal Size, int Orders);

/// <summary>The engine's book in this exchange's units, with the number of orders at each price.</summary>
internal sealed class Book
{
    private readonly LimitBook<Order> _orders = new();
    private readonly Dictionary<ulong, (BookHandle Handle, long Arrival)> _places = [];
    private readonly Dictionary<(bool IsBuy, decimal Price), int> _counts = [];
    private long _arrivals;

    public bool Holds(Order order) => _places.ContainsKey(order.Id);

    /// <summary>Rises with each order that joins the book, which is not the order of ids. Null for one that is not on it.</summary>
    public long? ArrivalOf(Order order) => _places.TryGetValue(order.Id, out var place) ? place.Arrival : null;

    /// <summary>The resting order that this one would meet first, if any.</summary>
    public Order? FindMaker(Order taker) =>
        _orders.TryGetMaker(SideOf(taker.IsBuy), TickRules.ToSubticks(taker.Limit), out var handle) ? _orders[handle] : null;

    public void Add(Order order)
    {
        _places[order.Id] = (_orders.Add(SideOf(order.IsBuy), TickRules.ToSubticks(order.Limit), TickRules.ToQuantums(order.Remaining), order), ++_arrivals);
        _counts[(order.IsBuy, order.Limit)] = _counts.GetValueOrDefault((order.IsBuy, order.Limit)) + 1;
    }

    public void Resize(Order order) => _orders.Resize(_places[order.Id].Handle, TickRules.ToQuantums(order.Remaining));

    public void Remove(Order order)
    {
        _orders.Remove(_places[order.Id].Handle);
        _places.Remove(order.Id);
        if (--_counts[(order.IsBuy, order.Limit)] == 0)
        {
            _counts.Remove((order.IsBuy, order.Limit));
        }
    }

    public Level? Best(bool isBuy) => Levels(isBuy, 1).FirstOrDefault();

    public IEnumerable<Level> Levels(bool isBuy, int depth) =>
        from level in _orders.GetLevels(SideOf(isBuy), depth)
        let price = TickRules.FromUnits(level.Price.Value)
        select new Level(price, TickRules.FromUnits(level.Size), _counts[(isBuy, price)]);

    /// <summary>The levels merged into steps of <paramref name="mantissa"/> in the last of that many significant figures.</summary>
    public IEnumerable<Level> MergedLevels(bool isBuy, int figures, int mantissa) => Levels(isBuy, int.MaxValue)
        .GroupBy(level => TickRules.RoundTo(TickRules.Step(level.Price, figures) * mantissa, level.Price, isBuy))
        .Select(group => new Level(group.Key, group.Sum(level => level.Size), group.Sum(level => level.Orders)));

    private static OrderSide SideOf(bool isBuy) => isBuy ? OrderSide.Buy : OrderSide.Sell;
}
