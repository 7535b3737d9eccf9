namespace TradingConnectors.Engine;

/// <summary>Structs in one array, addressed by index and reused, so that a busy book allocates nothing.</summary>
internal sealed class SlotPool<T>
    where T : struct
{
    private readonly Stack<int> _free = new();
    private T[] _slots = new T[64];
    private int _used;

    /// <summary>The slot itself. The reference is void after the next <see cref="Rent"/>.</summary>
    public ref T this[int index] => ref _slots[index];

    public int Rent()
    {
        if (_free.TryPop(out var index))
        {
            return index;
        }

        if (_used == _slots.Length)
        {
            Array.Resize(ref _slots, checked(_used * 2));
        }

        return _used++;
    }

    public void Return(int index)
    {
        _slots[index] = default;
        _free.Push(index);
    }
}
