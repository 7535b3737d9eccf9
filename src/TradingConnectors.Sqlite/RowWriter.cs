using Microsoft.Data.Sqlite;
using TradingConnectors.Journals;

namespace TradingConnectors.Sqlite;

/// <summary>The one connection that writes. It opens with the first commit, so that a file which is refused stays as it was.</summary>
internal sealed class RowWriter(Journal journal, SqliteJournalOptions options) : IDisposable
{
    /// <summary>How many more events a commit drops than it adds, so that a shortened retention holds up no order.</summary>
    private const int MaxExtraDropped = 1000;

    private const string PutState = """
        INSERT INTO state VALUES (?1, ?2, CAST(?3 AS TEXT), ?4) ON CONFLICT DO UPDATE SET json = excluded.json, checksum = excluded.checksum
        """;

    private const string DropState = "DELETE FROM state WHERE kind = ?1 AND key = ?2";
    private const string PutEvent = "INSERT OR REPLACE INTO events VALUES (?1, ?2, CAST(?3 AS TEXT), ?4)";

    // Only the oldest go, whatever the clock did, so those that stay have no gap.
    private const string DropEvents = """
        DELETE FROM events WHERE sequence < (
            SELECT sequence FROM events
            WHERE (sequence > ?1 AND utc_ticks >= ?2) OR sequence >= (SELECT min(sequence) FROM events) + ?3
            ORDER BY sequence LIMIT 1)
        """;

    private readonly Dictionary<string, SqliteCommand> _prepared = [];
    private SqliteConnection? _connection;
    private long _rowsWritten;

    /// <summary>Rises while a commit makes progress. Any thread may read it.</summary>
    public long RowsWritten => Interlocked.Read(ref _rowsWritten);

    public void Write(Commit commit)
    {
        _connection ??= Connect();
        if (options.MaxPages is { } pages)
        {
            JournalFile.Scalar(_connection, FormattableString.Invariant($"PRAGMA max_page_count = {pages()}"));
        }

        using var transaction = _connection.BeginTransaction();
        WriteState(transaction, commit.State);
        WriteEvents(transaction, commit.Events);
        if (commit.KeepOnly is { } kept)
        {
            WriteState(transaction, JournalFile.Keys(transaction).Where(key => !kept.Contains(key)).Select(key => new StateRow(key.Kind, key.Key, null)));
        }

        transaction.Commit();
    }

    public void Dispose()
    {
        _prepared.Values.ToList().ForEach(command => command.Dispose());
        _connection?.Dispose();
    }

    private void WriteState(SqliteTransaction transaction, IEnumerable<StateRow> state)
    {
        foreach (var row in state)
        {
            if (row.Json is null)
            {
                Run(transaction, DropState, row.Kind, row.Key);
            }
            else
            {
                Run(transaction, PutState, row.Kind, row.Key, row.Json, Schema.Checksum(row));
            }
        }
    }

    private void WriteEvents(SqliteTransaction transaction, IEnumerable<EventRow> events)
    {
        var count = 0;
        EventRow newest = default;
        foreach (var row in events)
        {
            Run(transaction, PutEvent, row.Sequence, row.Timestamp.UtcTicks, row.Json, Schema.Checksum(row.Sequence, row.Timestamp.UtcTicks, row.Json));
            newest = row;
            count++;
        }

        if (count > 0)
        {
            Run(transaction, DropEvents, newest.Sequence - options.MaxEvents, newest.Timestamp.UtcTicks - options.Retention.Ticks, count + MaxExtraDropped);
        }
    }

    private SqliteConnection Connect()
    {
        var isCreated = JournalFile.IsCreated(journal);
        var connection = JournalFile.Connection(journal.Location, SqliteOpenMode.ReadWriteCreate);
        try
        {
            connection.Open();
            JournalFile.Scalar(connection, options.SurvivesPowerLoss ? "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON" : "PRAGMA synchronous = NORMAL");

            // Otherwise the log keeps the size of the largest commit, on a disk that has just been full.
            JournalFile.Scalar(connection, "PRAGMA journal_size_limit = 8388608");
            if (!isCreated)
            {
                // A rollback file left by a crash just now would keep read-only connections out.
                JournalFile.Scalar(connection, "PRAGMA journal_mode = MEMORY");
            }

            if (JournalFile.Scalar(connection, "PRAGMA journal_mode = WAL") is not "wal")
            {
                throw new IOException("its file system does not support SQLite's write-ahead log.");
            }

            if (!isCreated)
            {
                JournalFile.Scalar(connection, $"BEGIN; {Schema.Creation} COMMIT");
            }
            else if (JournalFile.Scalar(connection, "PRAGMA user_version") is not (long)JournalFormat.Version)
            {
                JournalFile.Scalar(connection, Schema.Upgrade);
            }

            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private void Run(SqliteTransaction transaction, string sql, params ReadOnlySpan<object> values)
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            command = _prepared[sql] = new SqliteCommand(sql, _connection);
            command.Parameters.AddRange(Enumerable.Range(1, values.Length).Select(number => new SqliteParameter(FormattableString.Invariant($"?{number}"), null)));
        }

        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters[index].Value = values[index];
        }

        command.Transaction = transaction;
        command.ExecuteNonQuery();
        Interlocked.Increment(ref _rowsWritten);
    }
}
