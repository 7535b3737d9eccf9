using System.Buffers.Binary;
using System.Numerics;
using System.Text;
using TradingConnectors.Journals;

namespace TradingConnectors.Sqlite;

/// <summary>The tables. The file's <c>user_version</c> is <see cref="JournalFormat.Version"/>, which covers them and their JSON.</summary>
internal static class Schema
{
    /// <summary>"TCJL" in ASCII.</summary>
    public const int ApplicationId = 0x54434A4C;

    public static readonly string Creation = FormattableString.Invariant($"""
        CREATE TABLE state (kind TEXT NOT NULL, key TEXT NOT NULL, json TEXT NOT NULL, checksum INTEGER NOT NULL, PRIMARY KEY (kind, key)) STRICT;
        CREATE TABLE events (sequence INTEGER PRIMARY KEY, utc_ticks INTEGER NOT NULL, json TEXT NOT NULL, checksum INTEGER NOT NULL) STRICT;
        PRAGMA application_id = {ApplicationId};
        PRAGMA user_version = {JournalFormat.Version};
        """);

    /// <summary>Makes a file of an older version current. Its rows stay as they are, since later versions only add members.</summary>
    public static readonly string Upgrade = FormattableString.Invariant($"PRAGMA user_version = {JournalFormat.Version}");

    // SQLite checks the structure of its pages, but would not notice a changed digit.
    public static long Checksum(StateRow row) => Add(Add(uint.MaxValue, Encoding.UTF8.GetBytes($"{row.Kind} {row.Key}")), row.Json);

    public static long Checksum(long sequence, long utcTicks, byte[] json) =>
        Add(BitOperations.Crc32C(BitOperations.Crc32C(uint.MaxValue, (ulong)sequence), (ulong)utcTicks), json);

    private static uint Add(uint checksum, ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            checksum = BitOperations.Crc32C(checksum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var next in bytes)
        {
            checksum = BitOperations.Crc32C(checksum, next);
        }

        return checksum;
    }
}
