using System.Collections;

namespace TradingConnectors.Sandbox;

/// <summary>The newest rows of a record, oldest first.</summary>
internal sealed class History<T>(int capacity) : IEnumerable<T>
    where T : class
{
    private readonly Queue<T> _rows = new();

    public T? Last { get; private set; }

    /// <summary>Adds a row, and returns the one that had to go for it, if any.</summary>
    public T? Add(T row)
    {
        Last = row;
        _rows.Enqueue(row);
        return _rows.Count > capacity ? _rows.Dequeue() : null;
    }

    public void AddRange(IEnumerable<T> rows)
    {
        foreach (var row in rows)
        {
            Add(row);
        }
    }

    public IEnumerable<T> NewestFirst() => _rows.Reverse();

    public IEnumerator<T> GetEnumerator() => _rows.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
