namespace TradingConnectors.Journals;

/// <summary>An open journal: the latest value of each piece of state, and a list of events. It knows nothing of their meaning.</summary>
internal abstract class JournalStore : IDisposable
{
    /// <exception cref="JournalException">It cannot be read.</exception>
    public abstract IReadOnlyList<StateRow> ReadState();

    /// <summary>
    /// Writes all or nothing, and throws unless that is certain to last. It fails if it stalls, and is called again only
    /// once it has ended. After a failure the same rows come again, so each replaces any that has its key or sequence number.
    /// </summary>
    public abstract Task CommitAsync(Commit commit);

    public abstract void Dispose();
}

/// <summary>What one transaction writes. Rows are made as they are read, on any thread, so an attempt that fails early costs little.</summary>
/// <param name="State">The state that has changed.</param>
/// <param name="Events">The new events, oldest first.</param>
/// <param name="KeepOnly">If set, all state under other keys is deleted.</param>
internal sealed record Commit(IEnumerable<StateRow> State, IEnumerable<EventRow> Events, IReadOnlySet<StateKey>? KeepOnly);

/// <summary>A piece of state as UTF-8 JSON. Committing one without a value deletes it.</summary>
internal readonly record struct StateRow(string Kind, string Key, byte[]? Json);

internal readonly record struct EventRow(long Sequence, DateTimeOffset Timestamp, byte[] Json);
