namespace TradingConnectors.Journals;

/// <summary>The rows that the next commit owes the journal. However long commits fail, they are no more than the connector's state has.</summary>
internal sealed class UnwrittenState(IEnumerable<StateKey> stored)
{
    private readonly Dictionary<StateKey, object?> _rows = [];
    private readonly HashSet<StateKey> _remembered = [.. stored];
    private bool _hasDroppedDeletions;

    /// <summary>Takes a value that never changes, or null for one that is forgotten.</summary>
    public void Set(StateKey key, object? value)
    {
        _ = value is null ? _remembered.Remove(key) : _remembered.Add(key);
        _rows[key] = value;
    }

    public Commit CommitWith(ConnectorEvent[] events)
    {
        var rows = _rows.Where(row => row.Value is not null || !_hasDroppedDeletions).ToArray();
        return new(rows.Select(row => JournalFormat.Write(row.Key, row.Value)), events.Select(JournalFormat.Write), _hasDroppedDeletions ? _remembered.ToHashSet() : null);
    }

    public void WasWritten()
    {
        _rows.Clear();
        _hasDroppedDeletions = false;
    }

    /// <summary>Deletions would pile up without end, so the next commit names what is to stay instead.</summary>
    public void WasNotWritten()
    {
        _hasDroppedDeletions = true;
        foreach (var (key, _) in _rows.Where(row => row.Value is null))
        {
            _rows.Remove(key);
        }
    }
}
