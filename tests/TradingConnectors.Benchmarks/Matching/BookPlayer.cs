using TradingConnectors.Engine;

namespace TradingConnectors.Benchmarks.Matching;

/// <summary>Plays commands on the engine's book. Like the baseline, it finds an order by its id and tells of every fill.</summary>
internal sealed class BookPlayer(Action<BookFill> onFill)
{
    private readonly LimitBook<int> _book = new();
    private readonly Dictionary<int, BookHandle> _handles = [];

    public long RestingValue => Enum.GetValues<OrderSide>().SelectMany(_book.Walk).Sum(level => (long)(level.Size * level.Price.Value));

    public void Play(ReadOnlySpan<Command> commands)
    {
        foreach (ref readonly var command in commands)
        {
            if (command.Kind != CommandKind.Cancel)
            {
                Place(command);
            }
            else if (_handles.Remove(command.Id, out var handle))
            {
                _book.Remove(handle);
            }
        }
    }

    // No book knows beforehand that an order will rest, so each is tried against the other side.
    private void Place(in Command order)
    {
        var price = new Subticks((ulong)order.Price);
        var left = new Quantums((ulong)order.Size);
        while (!left.IsZero && _book.TryGetMaker(order.Side, price, out var maker))
        {
            left -= Trade(maker, order.Id, left);
        }

        if (!left.IsZero && order.Kind == CommandKind.Rest)
        {
            _handles.Add(order.Id, _book.Add(order.Side, price, left, order.Id));
        }
    }

    private Quantums Trade(BookHandle maker, int taker, Quantums wanted)
    {
        var offered = _book.SizeOf(maker);
        var size = Quantums.Min(offered, wanted);
        onFill(new(_book[maker], taker, _book.PriceOf(maker), size));
        if (size == offered)
        {
            _handles.Remove(_book[maker]);
            _book.Remove(maker);
        }
        else
        {
            _book.Resize(maker, offered - size);
        }

        return size;
    }
}

internal readonly record struct BookFill(int Maker, int Taker, Subticks Price, Quantums Size);
