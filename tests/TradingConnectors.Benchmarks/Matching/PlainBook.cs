using TradingConnectors.Engine;

namespace TradingConnectors.Benchmarks.Matching;

/// <summary>Price-time priority written the obvious way, with no code in common with the books that are timed.</summary>
internal sealed class PlainBook
{
    private readonly SortedList<int, List<int>> _bids = new(Comparer<int>.Create((left, right) => right.CompareTo(left)));
    private readonly SortedList<int, List<int>> _asks = [];
    private readonly List<Command> _orders = [];
    private readonly Dictionary<int, int> _indexById = [];
    private long _volume;

    /// <summary>The resting orders with what is left of each, in no set order.</summary>
    public IReadOnlyList<Command> Orders => _orders;

    public int Levels => _bids.Count + _asks.Count;

    public BookOutcome Outcome => new(_volume, _orders.Sum(order => (long)order.Price * order.Size));

    public int BestPriceFor(OrderSide taker) => MakersFor(taker).GetKeyAtIndex(0);

    public void Apply(Command command)
    {
        switch (command.Kind)
        {
            case CommandKind.Rest:
                Add(command);
                break;
            case CommandKind.Cancel:
                Remove(command);
                break;
            default:
                Take(command);
                break;
        }
    }

    private SortedList<int, List<int>> SideOf(Command order) => order.Side == OrderSide.Buy ? _bids : _asks;

    private SortedList<int, List<int>> MakersFor(OrderSide taker) => taker == OrderSide.Buy ? _asks : _bids;

    private void Add(Command order)
    {
        SideOf(order).TryAdd(order.Price, []);
        SideOf(order)[order.Price].Add(order.Id);
        _indexById.Add(order.Id, _orders.Count);
        _orders.Add(order);
    }

    private void Remove(Command order)
    {
        var level = SideOf(order)[order.Price];
        level.Remove(order.Id);
        if (level.Count == 0)
        {
            SideOf(order).Remove(order.Price);
        }

        var (index, last) = (_indexById[order.Id], _orders[^1]);
        _orders[index] = last;
        _indexById[last.Id] = index;
        _orders.RemoveAt(_orders.Count - 1);
        _indexById.Remove(order.Id);
    }

    private void Take(Command taker)
    {
        var makers = MakersFor(taker.Side);
        var left = taker.Size;
        while (left > 0 && makers.Count > 0 && makers.Comparer.Compare(makers.GetKeyAtIndex(0), taker.Price) <= 0)
        {
            var index = _indexById[makers.GetValueAtIndex(0)[0]];
            var maker = _orders[index];
            var size = Math.Min(left, maker.Size);
            left -= size;
            _volume += size;
            _orders[index] = maker with { Size = maker.Size - size };
            if (size == maker.Size)
            {
                Remove(maker);
            }
        }
    }
}
