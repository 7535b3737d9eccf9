using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The totals at a market's prices, as the indexer's node sees them.</summary>
internal sealed class IndexedBook(Func<Subticks, Numeric> priceOf)
{
    private readonly SortedDictionary<ulong, UInt128> _bids = new(Comparer<ulong>.Create((left, right) => right.CompareTo(left)));
    private readonly SortedDictionary<ulong, UInt128> _asks = [];

    /// <summary>Best first.</summary>
    public IEnumerable<PriceLevel> Levels(OrderSide side) => Of(side).Select(level => new PriceLevel(new(level.Key), level.Value));

    public Numeric? MidPrice() =>
        _bids.Count > 0 && _asks.Count > 0 ? (priceOf(new(_bids.Keys.First())) + priceOf(new(_asks.Keys.First()))) * Numeric.Of(5, -1) : null;

    public void Set(OrderSide side, PriceLevel level)
    {
        if (level.Size == 0)
        {
            Of(side).Remove(level.Price.Value);
        }
        else
        {
            Of(side)[level.Price.Value] = level.Size;
        }
    }

    private SortedDictionary<ulong, UInt128> Of(OrderSide side) => side == OrderSide.Buy ? _bids : _asks;
}
