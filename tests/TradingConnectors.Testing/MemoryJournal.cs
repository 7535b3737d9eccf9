using System.Text;
using TradingConnectors.Journals;

namespace TradingConnectors.Testing;

/// <summary>
/// A journal in memory, with the same rows as one on disk. It has no thread or clock of its own, so it repeats exactly on
/// a single-threaded scheduler. Give the same one to each connector in turn.
/// </summary>
public sealed class MemoryJournal : Journal
{
    private readonly Lock _gate = new();
    private readonly Dictionary<(string Kind, string Key), StateRow> _state = [];
    private readonly SortedList<long, EventRow> _events = [];
    private object? _open;

    /// <summary>Commits fail, as on a full disk.</summary>
    public bool IsFull { get; set; }

    /// <summary>Awaited before each commit is written. A crash meanwhile loses it.</summary>
    public Func<Task> BeforeCommit { get; set; } = () => Task.CompletedTask;

    /// <summary>Awaited once a commit is written. A crash meanwhile keeps it, though the connector never published its events.</summary>
    public Func<Task> AfterCommit { get; set; } = () => Task.CompletedTask;

    public int StateRows => _state.Count;

    public int MostRowsInACommit { get; private set; }

    /// <summary>All that it holds, to be searched.</summary>
    public string Text
    {
        get
        {
            lock (_gate)
            {
                return string.Join('\n', _state.Values.Select(row => row.Json!).Concat(_events.Values.Select(row => row.Json)).Select(Encoding.UTF8.GetString));
            }
        }
    }

    internal override string Location => "memory";

    /// <summary>
    /// Cuts the connector off as the death of its process would, and frees the journal for the next. To the old connector
    /// every commit fails from now on: stop reading its events, or keep only those that are journalled.
    /// </summary>
    public void Crash()
    {
        lock (_gate)
        {
            _open = null;
        }
    }

    /// <summary>Drops old events, as retention does.</summary>
    public void DropEventsUpTo(long sequence)
    {
        lock (_gate)
        {
            _events.Keys.Where(key => key <= sequence).ToList().ForEach(key => _events.Remove(key));
        }
    }

    internal override JournalStore Open()
    {
        lock (_gate)
        {
            var store = _open is null ? new Store(this) : throw Refuse("is in use by another connector.");
            _open = store;
            return store;
        }
    }

    internal override IReadOnlyList<EventRow> ReadEvents(long afterSequence, int limit)
    {
        lock (_gate)
        {
            return [.. _events.Values.SkipWhile(row => row.Sequence <= afterSequence).Take(limit)];
        }
    }

    private void Write(Store store, Commit commit)
    {
        lock (_gate)
        {
            if (IsFull || _open != store)
            {
                throw new IOException(IsFull ? "The disk is full." : "The process has crashed.");
            }

            var state = commit.State.ToList();
            MostRowsInACommit = Math.Max(MostRowsInACommit, state.Count);
            foreach (var row in state)
            {
                _state[(row.Kind, row.Key)] = row;
                if (row.Json is null)
                {
                    _state.Remove((row.Kind, row.Key));
                }
            }

            if (commit.KeepOnly is { } kept)
            {
                _state.Keys.Where(key => !kept.Contains(new(key.Kind, key.Key))).ToList().ForEach(key => _state.Remove(key));
            }

            foreach (var row in commit.Events)
            {
                _events[row.Sequence] = row;
            }
        }
    }

    private sealed class Store(MemoryJournal journal) : JournalStore
    {
        public override IReadOnlyList<StateRow> ReadState() => [.. journal._state.Values];

        public override async Task CommitAsync(Commit commit)
        {
            await journal.BeforeCommit();
            journal.Write(this, commit);
            await journal.AfterCommit();
            if (journal._open != this)
            {
                throw new IOException("The process has crashed.");
            }
        }

        public override void Dispose()
        {
            lock (journal._gate)
            {
                journal._open = journal._open == this ? null : journal._open;
            }
        }
    }
}
