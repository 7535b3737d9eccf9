using TradingConnectors.Journals;

namespace TradingConnectors.Sqlite;

/// <summary>
/// A journal in a SQLite file on a local disk. The connector that is given it opens the file, making it if need be, and
/// closes it when it stops.
/// </summary>
public sealed class SqliteJournal : Journal
{
    private readonly SqliteJournalOptions _options;

    /// <summary>Names the file. Its folder must exist.</summary>
    public SqliteJournal(string path)
        : this(path, new SqliteJournalOptions())
    {
    }

    /// <inheritdoc cref="SqliteJournal(string)"/>
    /// <exception cref="ArgumentException">The path is blank, or an option is out of range.</exception>
    public SqliteJournal(string path, SqliteJournalOptions options)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        ArgumentNullException.ThrowIfNull(options);

        // As a full path it cannot be one of SQLite's special names, such as :memory:.
        Location = Path.GetFullPath(path);
        _options = options.ValidatedCopy();
    }

    internal override string Location { get; }

    internal override JournalStore Open() => SqliteStore.Open(this, _options);

    internal override IReadOnlyList<EventRow> ReadEvents(long afterSequence, int limit) => JournalFile.ReadEvents(this, afterSequence, limit);
}
