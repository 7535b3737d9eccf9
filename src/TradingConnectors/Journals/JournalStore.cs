namespace TradingConnectors.Journals;

/// <summary>An open journal: the latest value of each piece of state, and a list of events. It knows nothing of their meaning.</summary>
internal abstract class JournalStore : IDisposable
{
    /// <exception cref="JournalException">It cannot be read.</exception>
    public abstract IReadOnlyList<StateRow> ReadState();

    /// <summary>
    /// Writes all or nothing, and throws unless that is certain to last. It ends in bounded time, and is called again only
    /// once it has. After a failure the same rows come again, so each replaces any that has its key or sequence number.
    /// </summary>
    public abstract Task CommitAsync(IReadOnlyList<StateRow> state, IReadOnlyList<EventRow> events);

    public abstract void Dispose();
}

/// <summary>A piece of state as UTF-8 JSON. Committing one without a value deletes it.</summary>
internal readonly record struct StateRow(string Kind, string Key, byte[]? Json);

internal readonly record struct EventRow(long Sequence, DateTimeOffset Timestamp, byte[] Json);
