namespace TradingConnectors.Engine;

/// <summary>
/// Resting orders in price-time priority. It knows nothing of accounts, blocks or any exchange's rules: its owner
/// asks for the next maker and decides what happens to it.
/// </summary>
/// <typeparam name="T">What the owner keeps with each order.</typeparam>
internal sealed class LimitBook<T>
{
    private const int None = -1;

    private readonly SlotPool<Node> _nodes = new();
    private readonly SlotPool<Level> _levels = new();
    private readonly PriceLadder _bids = new(OrderSide.Buy);
    private readonly PriceLadder _asks = new(OrderSide.Sell);

    public T this[BookHandle handle] => _nodes[handle.Index].Value;

    public Quantums SizeOf(BookHandle handle) => _nodes[handle.Index].Size;

    public Subticks PriceOf(BookHandle handle) => _levels[_nodes[handle.Index].Level].Price;

    /// <summary>Finds the order that a taker meets first: the oldest at the best price, if that is within its limit.</summary>
    public bool TryGetMaker(OrderSide takerSide, Subticks limit, out BookHandle maker)
    {
        var ladder = takerSide == OrderSide.Buy ? _asks : _bids;
        var found = ladder.Reaches(limit);
        maker = new(found ? _levels[ladder.Best].First : None);
        return found;
    }

    /// <summary>Puts an order at the back of its level.</summary>
    public BookHandle Add(OrderSide side, Subticks price, Quantums size, T value)
    {
        var levelIndex = OpenLevel(side, price);
        var index = _nodes.Rent();
        ref var level = ref _levels[levelIndex];
        _nodes[index] = new() { Value = value, Size = size, Level = levelIndex, Previous = level.Last, Next = None };
        (level.Last == None ? ref level.First : ref _nodes[level.Last].Next) = index;
        level.Last = index;
        level.Size += size.Value;
        return new(index);
    }

    /// <summary>Changes what is left of an order, which keeps its place.</summary>
    public void Resize(BookHandle handle, Quantums size)
    {
        ref var node = ref _nodes[handle.Index];
        ref var level = ref _levels[node.Level];
        level.Size = level.Size - node.Size.Value + size.Value;
        node.Size = size;
    }

    public void Remove(BookHandle handle)
    {
        ref var node = ref _nodes[handle.Index];
        ref var level = ref _levels[node.Level];
        (node.Previous == None ? ref level.First : ref _nodes[node.Previous].Next) = node.Next;
        (node.Next == None ? ref level.Last : ref _nodes[node.Next].Previous) = node.Previous;
        level.Size -= node.Size.Value;
        if (level.First == None)
        {
            LadderOf(level.Side).Remove(level.Price);
            _levels.Return(node.Level);
        }

        _nodes.Return(handle.Index);
    }

    public int CountLevels(OrderSide side) => LadderOf(side).Count;

    public Subticks? BestPrice(OrderSide side) => CountLevels(side) == 0 ? null : _levels[LadderOf(side).Best].Price;

    /// <summary>The levels of a side, best first. The book must not change meanwhile.</summary>
    public IEnumerable<PriceLevel> Walk(OrderSide side) => LadderOf(side).FromBest().Select(index => new PriceLevel(_levels[index].Price, _levels[index].Size));

    /// <summary>The orders of a side, as a taker would meet them. The book must not change meanwhile.</summary>
    public IEnumerable<BookHandle> WalkOrders(OrderSide side)
    {
        foreach (var level in LadderOf(side).FromBest())
        {
            for (var index = _levels[level].First; index != None; index = _nodes[index].Next)
            {
                yield return new(index);
            }
        }
    }

    /// <summary>All that rests at a price, which may be nothing.</summary>
    public UInt128 SizeAt(OrderSide side, Subticks price) => LadderOf(side).TryFind(price, out var found) ? _levels[found].Size : 0;

    /// <summary>Up to that many levels of a side, best first.</summary>
    public PriceLevel[] GetLevels(OrderSide side, int depth) => [.. Walk(side).Take(depth)];

    private PriceLadder LadderOf(OrderSide side) => side == OrderSide.Buy ? _bids : _asks;

    private int OpenLevel(OrderSide side, Subticks price)
    {
        var ladder = LadderOf(side);
        if (ladder.TryFind(price, out var found))
        {
            return found;
        }

        var index = _levels.Rent();
        _levels[index] = new() { Side = side, Price = price, First = None, Last = None };
        ladder.Insert(price, index);
        return index;
    }

    private struct Node
    {
        public T Value;
        public Quantums Size;
        public int Level;
        public int Previous;
        public int Next;
    }

    private struct Level
    {
        public UInt128 Size;
        public Subticks Price;
        public OrderSide Side;
        public int First;
        public int Last;
    }
}
