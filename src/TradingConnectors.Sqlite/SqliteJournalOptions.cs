namespace TradingConnectors.Sqlite;

/// <summary>Settings of a <see cref="SqliteJournal"/>, which copies them when it is constructed.</summary>
public sealed class SqliteJournalOptions
{
    /// <summary>
    /// Whether each commit waits for the disk. The default is false: a killed process loses nothing, but a power cut or a
    /// crash of the operating system can lose the latest commits.
    /// </summary>
    public bool SurvivesPowerLoss { get; set; }

    /// <summary>How long events are kept, counted back from the newest. The default is 30 days. Live orders are always kept.</summary>
    public TimeSpan Retention { get; set; } = TimeSpan.FromDays(30);

    /// <summary>How many events are kept at most. The default is 1,000,000.</summary>
    public long MaxEvents { get; set; } = 1_000_000;

    /// <summary>How long a commit may go without writing a row before the journal counts as unwritable.</summary>
    internal TimeSpan CommitTimeout { get; set; } = TimeSpan.FromSeconds(10);

    internal TimeProvider Time { get; set; } = TimeProvider.System;

    /// <summary>Lets a test fill the disk: SQLite's limit on the file's pages, asked before each commit.</summary>
    internal Func<int>? MaxPages { get; set; }

    internal SqliteJournalOptions ValidatedCopy() => this switch
    {
        _ when Retention <= TimeSpan.Zero => throw new ArgumentException($"{nameof(SqliteJournalOptions)}.{nameof(Retention)} must be above zero."),
        { MaxEvents: < 1 } => throw new ArgumentException($"{nameof(SqliteJournalOptions)}.{nameof(MaxEvents)} must be at least 1."),
        _ => (SqliteJournalOptions)MemberwiseClone(),
    };
}
