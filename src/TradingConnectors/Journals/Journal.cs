namespace TradingConnectors;

/// <summary>
/// Where a connector keeps its orders and events, so that they outlive its process. Give one, such as a
/// <c>SqliteJournal</c>, to <see cref="ConnectorOptions.Journal"/>. One connector at a time can use it.
/// </summary>
public abstract class Journal
{
    private protected Journal()
    {
    }

    /// <summary>How messages name it, such as by its path.</summary>
    internal abstract string Location { get; }

    /// <summary>Takes the journal for one connector. Nothing in it changes before the first commit.</summary>
    /// <exception cref="JournalException">It is in use, or cannot be read.</exception>
    internal abstract JournalStore Open();

    /// <summary>The first committed events after a sequence number. It works whether or not the journal is open, on any thread.</summary>
    /// <exception cref="JournalException">It cannot be read.</exception>
    internal abstract IReadOnlyList<EventRow> ReadEvents(long afterSequence, int limit);

    internal JournalException Refuse(string fault, Exception? cause = null) => new($"The journal '{Location}' {fault}", cause);

    internal JournalException Lacks(string fault, long resumeAfter) => new($"The journal '{Location}' {fault}", null) { ResumeAfter = resumeAfter };

    internal JournalException Damaged(Exception cause) => Refuse($"is damaged: {cause.Message}", cause);
}
