using TradingConnectors.Journals;

namespace TradingConnectors.Sqlite;

/// <summary>A journal as it stood at one commit, for showing. A connector may have the file open meanwhile.</summary>
internal sealed class JournalContents
{
    private const int PageSize = 1000;

    private readonly SqliteJournal _journal;
    private readonly SavedState _state;

    /// <exception cref="JournalException">The file is missing, or is no journal that can be read.</exception>
    public JournalContents(string path)
    {
        _journal = new SqliteJournal(path);
        if (!Path.Exists(path))
        {
            throw _journal.Refuse("does not exist.");
        }

        _state = JournalFormat.ReadState(_journal, JournalFile.ReadState(_journal));
    }

    /// <summary>Whose journal it is; null if nothing has been written yet.</summary>
    public string? Owner => _state.Header is { } header ? $"{header.Account} on {header.Venue}" : null;

    /// <summary>The live and the latest finished orders, with those that have had no event yet.</summary>
    public List<InFlightOrder> RememberedOrders() => _state.Snapshots();

    /// <exception cref="JournalException">An event is damaged.</exception>
    public IEnumerable<ConnectorEvent> Events()
    {
        for (long after = 0; _state.Header is { } header && after < header.LastSequence;)
        {
            var page = _journal.ReadEvents(after, PageSize);
            foreach (var row in page.TakeWhile(row => row.Sequence <= header.LastSequence))
            {
                yield return JournalFormat.ReadEvent(_journal, row, header.StreamId);
            }

            after = page is [.., var last] ? last.Sequence : header.LastSequence;
        }
    }
}
