using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace TradingConnectors.Backtesting;

/// <summary>The recorded bids or asks of a market, and how much of each level we have taken.</summary>
internal sealed class BookSide(Side side)
{
    /// <summary>A feed of deltas may never remove a far level, so beyond this many the worst is dropped.</summary>
    public const int MaxLevels = 100_000;

    // The best level is last, because most changes are near it.
    private readonly List<Entry> _levels = [];
    private readonly Dictionary<decimal, decimal> _taken = [];

    public int Count => _levels.Count;

    /// <summary>The last price of a snapshot that was cut short. Nothing is known of worse prices.</summary>
    public decimal? Edge { get; private set; }

    public decimal? BestPrice => _levels.Count > 0 ? this[0].Price : null;

    /// <summary>The level at a depth, where the best is 0.</summary>
    public BookLevel this[int depth] => _levels[_levels.Count - 1 - depth].Level;

    public bool IsBetter(decimal price, decimal than) => side == Side.Buy ? price > than : price < than;

    public bool IsKnown(decimal price) => Edge is not { } edge || !IsBetter(edge, price);

    public decimal SizeAt(decimal price)
    {
        var index = IndexOf(price);
        return index >= 0 ? _levels[index].Level.Amount : 0;
    }

    public decimal FreeOf(BookLevel level) => level.Amount - _taken.GetValueOrDefault(level.Price);

    public void Take(decimal price, decimal amount) => _taken[price] = _taken.GetValueOrDefault(price) + amount;

    /// <summary>Empties the side and sets the levels of a snapshot. What was taken stays, until <see cref="LimitTaken"/>.</summary>
    public void Replace(ReadOnlySpan<BookLevel> levels, int? depth)
    {
        _levels.Clear();
        Edge = levels.Length > 0 && levels.Length >= depth ? levels[^1].Price : null;
        if (!IsInOrder(levels))
        {
            foreach (var level in levels)
            {
                Set(level);
            }

            return;
        }

        for (var index = levels.Length - 1; index >= 0; index--)
        {
            _levels.Add(EntryOf(levels[index]));
        }
    }

    public void Set(BookLevel level)
    {
        var index = IndexOf(level.Price);
        if (index >= 0 && level.Amount > 0)
        {
            _levels[index] = _levels[index] with { Level = level };
        }
        else if (index >= 0)
        {
            _levels.RemoveAt(index);
        }
        else if (level.Amount > 0)
        {
            _levels.Insert(~index, EntryOf(level));
            if (_levels.Count > MaxLevels)
            {
                _levels.RemoveAt(0);
            }
        }
    }

    public void RemoveBetterThan(decimal price)
    {
        while (_levels.Count > 0 && IsBetter(this[0].Price, price))
        {
            _levels.RemoveAt(_levels.Count - 1);
        }
    }

    /// <summary>Removes the levels that an opposite level at this price touches or crosses.</summary>
    public void RemoveReachedBy(decimal price)
    {
        while (_levels.Count > 0 && !IsBetter(price, this[0].Price))
        {
            _levels.RemoveAt(_levels.Count - 1);
        }
    }

    public void ExtendEdgeTo(decimal price) => Edge = IsKnown(price) ? Edge : price;

    /// <summary>No more counts as taken than a level holds, so a level that goes and comes back is free again.</summary>
    public void LimitTaken()
    {
        if (_taken.Count == 0)
        {
            return;
        }

        foreach (var (price, taken) in _taken)
        {
            var size = SizeAt(price);
            if (size == 0)
            {
                _taken.Remove(price);
            }
            else if (size < taken)
            {
                CollectionsMarshal.GetValueRefOrNullRef(_taken, price) = size;
            }
        }
    }

    public void Forget()
    {
        _levels.Clear();
        _taken.Clear();
        Edge = null;
    }

    /// <summary>The best levels, best first. If they equal an earlier answer, that same array is returned.</summary>
    public ImmutableArray<BookLevel> Top(int depth, ImmutableArray<BookLevel> earlier)
    {
        var count = Math.Min(depth, _levels.Count);
        if (earlier.Length == count && StartsWith(earlier))
        {
            return earlier;
        }

        var top = new BookLevel[count];
        for (var index = 0; index < count; index++)
        {
            top[index] = this[index];
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(top);
    }

    private bool StartsWith(ImmutableArray<BookLevel> levels)
    {
        for (var depth = 0; depth < levels.Length; depth++)
        {
            if (levels[depth] != this[depth])
            {
                return false;
            }
        }

        return true;
    }

    private bool IsInOrder(ReadOnlySpan<BookLevel> levels)
    {
        for (var index = 0; index < levels.Length; index++)
        {
            if (levels[index].Amount <= 0 || (index > 0 && !IsBetter(levels[index - 1].Price, levels[index].Price)))
            {
                return false;
            }
        }

        return true;
    }

    private double RankOf(decimal price) => side == Side.Buy ? (double)price : -(double)price;

    private Entry EntryOf(BookLevel level) => new(level, RankOf(level.Price));

    /// <summary>The index of a price, or the complement of where it belongs.</summary>
    private int IndexOf(decimal price)
    {
        var levels = CollectionsMarshal.AsSpan(_levels);
        var rank = RankOf(price);
        var (index, end) = (0, levels.Length);
        while (index < end)
        {
            var middle = (index + end) / 2;
            (index, end) = levels[middle].Rank < rank ? (middle + 1, end) : (index, middle);
        }

        // The ranks only lead to the neighbourhood. The exact prices decide.
        while (index < levels.Length && IsBetter(price, levels[index].Level.Price))
        {
            index++;
        }

        while (index > 0 && !IsBetter(price, levels[index - 1].Level.Price))
        {
            index--;
        }

        return index < levels.Length && levels[index].Level.Price == price ? index : ~index;
    }

    /// <summary>A level, with its price as a number that is higher when the price is better, and much quicker to compare than a decimal.</summary>
    private readonly record struct Entry(BookLevel Level, double Rank);
}
