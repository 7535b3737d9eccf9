using System.Diagnostics.CodeAnalysis;

namespace TradingConnectors.Journals;

/// <summary>
/// The events that a resuming subscriber missed. Its own thread reads them from the journal, a page at a time, and then
/// takes those that were published while the journal could not be written.
/// </summary>
internal sealed class EventHistory(Journal journal, string streamId, long afterSequence, long lastSequence, List<ConnectorEvent> backlog)
{
    private const int PageSize = 1000;

    private readonly Lock _gate = new();
    private readonly Queue<ConnectorEvent> _page = new();
    private long _loaded = afterSequence;

    /// <exception cref="JournalException">The next event is no longer in the journal, or cannot be read.</exception>
    public bool TryRead([NotNullWhen(true)] out ConnectorEvent? next)
    {
        lock (_gate)
        {
            Load();
            return _page.TryDequeue(out next);
        }
    }

    /// <inheritdoc cref="TryRead"/>
    public void Load()
    {
        if (_page.Count > 0 || _loaded >= lastSequence)
        {
            return;
        }

        var events = backlog is [var oldest, ..] && oldest.Sequence <= _loaded + 1
            ? backlog.FindAll(each => each.Sequence > _loaded)
            : [.. journal.ReadEvents(_loaded, PageSize).Select(row => JournalFormat.ReadEvent(journal, row, streamId))];
        foreach (var next in events.TakeWhile(each => each.Sequence == _loaded + 1 && each.Sequence <= lastSequence))
        {
            _page.Enqueue(next);
            _loaded++;
        }

        if (_page.Count == 0)
        {
            var resumesAt = events.Concat(backlog).FirstOrDefault()?.Sequence ?? lastSequence + 1;
            throw journal.Lacks(FormattableString.Invariant($"no longer holds events {_loaded + 1} to {resumesAt - 1}: resume after {resumesAt - 1}, and read the snapshots."), resumesAt - 1);
        }
    }
}
