using TradingConnectors.Journals;

namespace TradingConnectors.Sqlite;

/// <summary>Holds a journal's file for one connector, and keeps its writes, and their stalls, off the connector's threads.</summary>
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

    public override async Task CommitAsync(Commit commit)
    {
        // One that stalled may still be running.
        await UnlessStalledAsync(Task.WhenAny(_writing)).ConfigureAwait(false);
        _writing = Task.Run(() => _writer.Write(commit));
        await UnlessStalledAsync(_writing).ConfigureAwait(false);
    }

    public override void Dispose() => _writing.ContinueWith(_ => Close(), CancellationToken.None, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);

    // The system drops the lock when the process dies. It is on a file of its own, because readers must not need it, and
    // because closing a second handle of the database would drop SQLite's locks.
    private static FileStream Claim(Journal journal)
    {
        string? path = null;
        try
        {
            path = $"{JournalFile.Target(journal.Location)}-lock";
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

    // Catching up on a slow disk can take longer than any fixed limit, and would then be begun again for ever.
    private async Task UnlessStalledAsync(Task writing)
    {
        while (!writing.IsCompleted)
        {
            var before = _writer.RowsWritten;
            await writing.WaitAsync(options.CommitTimeout, options.Time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!writing.IsCompleted && _writer.RowsWritten == before)
            {
                throw new IOException(FormattableString.Invariant($"a commit has stalled for {options.CommitTimeout.TotalSeconds} s."));
            }
        }

        await writing.ConfigureAwait(false);
    }

    private void Close()
    {
        using (claim)
        {
            _writer.Dispose();
        }
    }
}
