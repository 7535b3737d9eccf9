using TradingConnectors.Journals;

namespace TradingConnectors.Sqlite;

/// <summary>Holds a journal's file for one connector, and keeps its writes off the connector's threads and bounded in time.</summary>
internal sealed class SqliteStore(Journal journal, SqliteJournalOptions options, FileStream claim) : JournalStore
{
    private readonly RowWriter _writer = new(journal, options);
    private Task _writing = Task.CompletedTask;

    public static SqliteStore Open(Journal journal, SqliteJournalOptions options)
    {
        // Checked first, so that no lock file is left beside something that is no journal.
        JournalFile.IsCreated(journal);
        return new SqliteStore(journal, options, Claim(journal));
    }

    public override IReadOnlyList<StateRow> ReadState() => JournalFile.ReadState(journal);

    public override async Task CommitAsync(IReadOnlyList<StateRow> state, IReadOnlyList<EventRow> events)
    {
        try
        {
            // One that timed out may still be running.
            await Task.WhenAny(_writing).WaitAsync(options.CommitTimeout).ConfigureAwait(false);
            _writing = Task.Run(() => _writer.Commit(state, events));
            await _writing.WaitAsync(options.CommitTimeout).ConfigureAwait(false);
        }
        catch (TimeoutException timeout)
        {
            throw new IOException(FormattableString.Invariant($"a commit took over {options.CommitTimeout.TotalSeconds} s."), timeout);
        }
    }

    public override void Dispose() => _writing.ContinueWith(_ => Close(), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);

    // The system drops the lock when the process dies. It is on a file of its own, because readers must not need it, and
    // because closing a second handle of the database would drop SQLite's locks.
    private static FileStream Claim(Journal journal)
    {
        string? path = null;
        try
        {
            var file = new FileInfo(journal.Location);
            path = $"{(file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName}-lock";
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw journal.Refuse("is in use by another connector: stop that one, or give this one a file of its own.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw journal.Refuse(error is DirectoryNotFoundException ? "cannot be made, because its folder does not exist." : $"cannot be opened: {error.Message}", error);
        }
    }

    private void Close()
    {
        using (claim)
        {
            _writer.Dispose();
        }
    }
}
