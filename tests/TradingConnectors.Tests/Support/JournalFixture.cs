using TradingConnectors.Sqlite;
using TradingConnectors.Testing;

namespace TradingConnectors.Tests.Support;

/// <summary>A stored journal, and the events that were published while it was written.</summary>
internal sealed class JournalFixture(string name)
{
    private readonly string _path = Path.Combine(AppContext.BaseDirectory, "Journals", name);

    public string[] Published => File.ReadAllLines($"{_path}.jsonl");

    public SqliteJournal CopyTo(TemporaryFolder folder)
    {
        File.Copy($"{_path}.db", folder.PathOf("bot.db"));
        return new SqliteJournal(folder.PathOf("bot.db"));
    }

    /// <summary>The rig has one thread, and SQLite commits on another.</summary>
    public MemoryJournal InMemory()
    {
        using var folder = new TemporaryFolder();
        var (file, journal) = (CopyTo(folder), new MemoryJournal());
        using var source = file.Open();
        using var copy = journal.Open();
        Assert.True(copy.CommitAsync(new(source.ReadState(), file.ReadEvents(0, int.MaxValue), null)).IsCompletedSuccessfully);
        return journal;
    }
}
