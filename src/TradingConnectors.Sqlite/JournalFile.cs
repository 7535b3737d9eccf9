using System.Globalization;
using Microsoft.Data.Sqlite;
using TradingConnectors.Journals;

namespace TradingConnectors.Sqlite;

/// <summary>Reads a journal's file. Each read has a read-only connection of its own, so it changes nothing and holds up no writer.</summary>
internal static class JournalFile
{
    private const int Corrupt = 11;
    private const int NotADatabase = 26;
    private const string Foreign = "is not a TradingConnectors journal.";

    public static SqliteConnection Connection(string source, SqliteOpenMode mode) =>
        new(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false, DefaultTimeout = 5 }.ConnectionString);

    /// <summary>The file that a path leads to. Its log and its lock lie beside that, not beside a link.</summary>
    public static string Target(string path) => new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path;

    /// <summary>Whether the file has a journal's tables. If not, it is missing or empty.</summary>
    /// <exception cref="JournalException">It is something else, or of a newer version.</exception>
    public static bool IsCreated(Journal journal) => Read(journal, false, _ => true);

    public static List<StateRow> ReadState(Journal journal) => Read(journal, [], connection =>
    {
        if (Scalar(connection, "PRAGMA quick_check(1)") is not "ok")
        {
            throw new InvalidDataException("SQLite finds its pages inconsistent.");
        }

        using var command = new SqliteCommand("SELECT kind, key, CAST(json AS BLOB), checksum FROM state", connection);
        return Rows(command, reader =>
        {
            var row = new StateRow(reader.GetString(0), reader.GetString(1), (byte[])reader[2]);
            return Schema.Checksum(row) == reader.GetInt64(3) ? row : throw new InvalidDataException("a row of its state does not match its checksum.");
        });
    });

    public static List<EventRow> ReadEvents(Journal journal, long afterSequence, int limit) => Read(journal, [], connection =>
    {
        using var command = new SqliteCommand("SELECT sequence, utc_ticks, CAST(json AS BLOB), checksum FROM events WHERE sequence > $after ORDER BY sequence LIMIT $limit", connection);
        command.Parameters.AddWithValue("$after", afterSequence);
        command.Parameters.AddWithValue("$limit", limit);
        return Rows(command, reader =>
        {
            var (sequence, utcTicks, json) = (reader.GetInt64(0), reader.GetInt64(1), (byte[])reader[2]);
            return Schema.Checksum(sequence, utcTicks, json) == reader.GetInt64(3)
                ? new EventRow(sequence, new DateTimeOffset(utcTicks, TimeSpan.Zero), json)
                : throw new InvalidDataException(FormattableString.Invariant($"event {sequence} does not match its checksum."));
        });
    });

    public static List<StateKey> Keys(SqliteTransaction transaction)
    {
        using var command = new SqliteCommand("SELECT kind, key FROM state", transaction.Connection, transaction);
        return Rows(command, reader => new StateKey(reader.GetString(0), reader.GetString(1)));
    }

    public static object? Scalar(SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    private static T Read<T>(Journal journal, T whenEmpty, Func<SqliteConnection, T> read)
    {
        if (!File.Exists(journal.Location))
        {
            return Directory.Exists(journal.Location) ? throw journal.Refuse("is a folder, not a file.") : whenEmpty;
        }

        try
        {
            using var connection = ReadOnlyAccess.Open(journal.Location);
            return HasTables(journal, connection) ? read(connection) : whenEmpty;
        }
        catch (SqliteException error) when (error.SqliteErrorCode != Corrupt)
        {
            throw journal.Refuse(error.SqliteErrorCode == NotADatabase ? Foreign : $"cannot be read: {error.Message}", error);
        }
        catch (Exception error) when (error is SqliteException or InvalidDataException or InvalidCastException or InvalidOperationException or ArgumentException)
        {
            throw journal.Damaged(error);
        }
    }

    private static bool HasTables(Journal journal, SqliteConnection connection)
    {
        using var command = new SqliteCommand("SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version", connection);
        return Rows(command, reader => (reader.GetInt64(0), reader.GetInt64(1), reader.GetInt64(2)))[0] switch
        {
            // SQLite takes any file of one byte for an empty database.
            (0, 0, 0) when new FileInfo(journal.Location).Length != 1 => false,
            (Schema.ApplicationId, >= 1 and <= JournalFormat.Version, _) => true,
            (Schema.ApplicationId, > JournalFormat.Version and var version, _) => throw journal.Refuse(string.Create(
                CultureInfo.InvariantCulture, $"has format version {version}, and this release reads only up to version {JournalFormat.Version}: use a newer release.")),
            _ => throw journal.Refuse(Foreign),
        };
    }

    private static List<T> Rows<T>(SqliteCommand command, Func<SqliteDataReader, T> read)
    {
        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }
}
