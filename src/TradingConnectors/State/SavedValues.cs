namespace TradingConnectors.State;

/// <summary>The texts that the caller has stored, by key.</summary>
internal sealed class SavedValues(ChangeSet changes, JournalProgress journal)
{
    private const int MaxKeys = 1000;

    private readonly Dictionary<string, string> _values = [];

    /// <summary>Whether one was changed after the journal had closed.</summary>
    public bool HasMissedJournal { get; private set; }

    public string? Get(string key) => _values.GetValueOrDefault(key);

    public void Restore(string key, string value) => _values.Add(key, value);

    public void Set(string key, string? value)
    {
        if (value == Get(key))
        {
            return;
        }

        if (value is null)
        {
            _values.Remove(key);
        }
        else if (_values.Count < MaxKeys || _values.ContainsKey(key))
        {
            _values[key] = value;
        }
        else
        {
            throw new InvalidOperationException("The saved state has 1,000 keys, which is its limit: remove one by setting it to null.");
        }

        HasMissedJournal |= journal.IsClosed;
        changes.NoteValue(key, value);
    }
}
