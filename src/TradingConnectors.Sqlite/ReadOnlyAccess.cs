using Microsoft.Data.Sqlite;

namespace TradingConnectors.Sqlite;

/// <summary>Opens a journal's file for reading, also where SQLite cannot make the index of its log: on a full disk, or in a read-only folder.</summary>
internal static class ReadOnlyAccess
{
    private const int ReadOnly = 8;
    private const int InputOutput = 10;
    private const int Full = 13;
    private const int CannotOpen = 14;

    public static SqliteConnection Open(string path)
    {
        try
        {
            return OpenSource(path);
        }
        catch (SqliteException error) when (error.SqliteErrorCode is ReadOnly or InputOutput or Full or CannotOpen)
        {
            // Without a log the file holds everything. With one, SQLite is told to index it in memory.
            var hasLog = new FileInfo($"{JournalFile.Target(path)}-wal") is { Exists: true, Length: > 0 };
            return OpenSource($"file:{Uri.EscapeDataString(path)}?{(hasLog ? "readonly_shm" : "immutable")}=1");
        }
    }

    private static SqliteConnection OpenSource(string source)
    {
        var connection = JournalFile.Connection(source, SqliteOpenMode.ReadOnly);
        try
        {
            connection.Open();

            // The log is opened only with the first read.
            JournalFile.Scalar(connection, "PRAGMA user_version");
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }
}
