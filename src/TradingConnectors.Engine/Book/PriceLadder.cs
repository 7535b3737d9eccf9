using System.Runtime.InteropServices;

namespace TradingConnectors.Engine;

/// <summary>
/// The levels of one side, sorted by price with the best at the end. Most changes are near the best price,
/// where they move few entries. The levels are kept in pages, so a change deep in the book moves one page at most.
/// </summary>
internal sealed class PriceLadder(OrderSide side)
{
    private const int PageSize = 1_024;

    // Flipping the bits of an ask makes a higher key the better price on both sides.
    private readonly ulong _flip = side == OrderSide.Buy ? 0 : ulong.MaxValue;

    // There is always a page, and it is empty only if the side is.
    private readonly List<Page> _pages = [new([], [])];

    // Most orders join a level that exists, and hashing finds it faster than a search.
    private readonly Dictionary<ulong, int> _levelByPrice = [];

    public int Count => _levelByPrice.Count;

    /// <summary>The level with the best price.</summary>
    public int Best => _pages[^1].Levels[^1];

    /// <summary>Every level, from the best price. The ladder must not change meanwhile.</summary>
    public IEnumerable<int> FromBest()
    {
        for (var page = _pages.Count - 1; page >= 0; page--)
        {
            var levels = _pages[page].Levels;
            for (var position = levels.Count - 1; position >= 0; position--)
            {
                yield return levels[position];
            }
        }
    }

    /// <summary>Whether the best price is the limit or better for a taker.</summary>
    public bool Reaches(Subticks limit) => Count > 0 && _pages[^1].Keys[^1] >= KeyOf(limit);

    public bool TryFind(Subticks price, out int level) => _levelByPrice.TryGetValue(price.Value, out level);

    public void Insert(Subticks price, int level)
    {
        _levelByPrice.Add(price.Value, level);
        var index = FindPage(price);
        var page = _pages[index];
        var position = ~Search(page, price);
        page.Keys.Insert(position, KeyOf(price));
        page.Levels.Insert(position, level);
        if (page.Keys.Count == PageSize)
        {
            _pages.Insert(index + 1, new(CutUpperHalf(page.Keys), CutUpperHalf(page.Levels)));
        }
    }

    public void Remove(Subticks price)
    {
        var index = FindPage(price);
        var page = _pages[index];
        var position = Search(page, price);
        page.Keys.RemoveAt(position);
        page.Levels.RemoveAt(position);
        _levelByPrice.Remove(price.Value);
        if (page.Keys.Count == 0 && Count > 0)
        {
            _pages.RemoveAt(index);
        }
    }

    private static List<T> CutUpperHalf<T>(List<T> items)
    {
        var upper = items[(PageSize / 2)..];
        items.RemoveRange(PageSize / 2, upper.Count);
        return upper;
    }

    private ulong KeyOf(Subticks price) => price.Value ^ _flip;

    private int Search(Page page, Subticks price) => CollectionsMarshal.AsSpan(page.Keys).BinarySearch(KeyOf(price));

    /// <summary>The last page that begins at or below the price's key, or else the first.</summary>
    private int FindPage(Subticks price)
    {
        var (low, high) = (0, _pages.Count - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = _pages[middle].Keys[0] <= KeyOf(price) ? (middle, high) : (low, middle - 1);
        }

        return low;
    }

    private readonly record struct Page(List<ulong> Keys, List<int> Levels);
}
