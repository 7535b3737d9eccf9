using System.Runtime.InteropServices;

namespace TradingConnectors.Engine;

/// <summary>
/// The levels of one side, sorted by price with the best at the end. Most changes are near the best price,
/// where they move few entries.
/// </summary>
internal sealed class PriceLadder(OrderSide side)
{
    // Flipping the bits of an ask makes a higher key the better price on both sides.
    private readonly ulong _flip = side == OrderSide.Buy ? 0 : ulong.MaxValue;
    private readonly List<ulong> _keys = [];
    private readonly List<int> _levels = [];

    public int Count => _keys.Count;

    /// <summary>The level this many places behind the best.</summary>
    public int this[int depth] => _levels[_levels.Count - 1 - depth];

    /// <summary>Whether the best price is the limit or better for a taker.</summary>
    public bool Reaches(Subticks limit) => _keys.Count > 0 && _keys[^1] >= (limit.Value ^ _flip);

    /// <summary>The level at a price; or, if there is none, a negative number to hand to <see cref="Insert"/>.</summary>
    public int Find(Subticks price)
    {
        var position = Search(price);
        return position < 0 ? position : _levels[position];
    }

    public void Insert(int gap, Subticks price, int level)
    {
        _keys.Insert(~gap, price.Value ^ _flip);
        _levels.Insert(~gap, level);
    }

    public void Remove(Subticks price)
    {
        var position = Search(price);
        _keys.RemoveAt(position);
        _levels.RemoveAt(position);
    }

    private int Search(Subticks price) => CollectionsMarshal.AsSpan(_keys).BinarySearch(price.Value ^ _flip);
}
