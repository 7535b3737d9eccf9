namespace TradingConnectors.Sqlite.Tests;

public sealed class RefusalTests : JournalTest
{
    [Fact]
    public async Task A_second_connector_is_refused_by_any_name_of_the_file_until_the_first_has_stopped()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test makes a symbolic link.");
        var first = await StartAsync();
        await RestAsync(first);
        var link = File.CreateSymbolicLink(Folder.PathOf("link.db"), FilePath).FullName;

        Assert.All([FilePath, link], path => Assert.Contains("is in use", Assert.Throws<JournalException>(() => Open(path: path)).Message, StringComparison.Ordinal));

        await RestAsync(first);
        await first.DisposeAsync();
        Assert.Equal(2, Open(path: link).OpenOrders.Count);
    }

    [Fact]
    public async Task Another_account_is_refused()
    {
        await WriteJournalAsync();

        AssertRefusedUntouched("belongs to account 'alice' on local, not to account 'bob' on local", "bob");
        Assert.Single(Open().OpenOrders);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 4", "has format version 4")]
    [InlineData("PRAGMA application_id = 7", "is not a TradingConnectors journal")]
    [InlineData("UPDATE state SET json = replace(json, '3000', '3001')", "is damaged")]
    [InlineData("DELETE FROM state WHERE kind = 'header'", "is damaged")]
    [InlineData("DELETE FROM state WHERE kind = 'account'", "is damaged")]
    [InlineData("DROP TABLE state", "no such table")]
    public async Task A_journal_that_was_changed_is_refused(string change, string words)
    {
        await WriteJournalAsync();
        Sql(change);

        AssertRefusedUntouched(words);
    }

    [Fact]
    public async Task A_truncated_journal_is_refused()
    {
        await WriteJournalAsync();
        await File.WriteAllBytesAsync(FilePath, (await File.ReadAllBytesAsync(FilePath, Token))[..^4096], Token);

        AssertRefusedUntouched("is damaged");
    }

    [Fact]
    public async Task A_damaged_event_is_an_error_for_its_reader()
    {
        await WriteJournalAsync();
        Sql("UPDATE events SET json = replace(json, '3000', '3001')");

        Assert.Contains("event 2 does not match", Assert.Throws<JournalException>(() => Open().Subscribe(0)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x")]
    [InlineData("These are somebody's notes.")]
    [InlineData(null)]
    public void A_foreign_file_is_refused_and_nothing_is_left_beside_it(string? text)
    {
        File.WriteAllText(FilePath, text);
        Sql(text is null ? "CREATE TABLE recipes (name TEXT)" : "");

        AssertRefusedUntouched("is not a TradingConnectors journal");
        Assert.Single(Folder.Names);
    }

    [Theory]
    [InlineData("", "is a folder")]
    [InlineData("missing/bot.db", "its folder does not exist")]
    public void A_path_that_cannot_be_a_file_is_refused(string name, string words) =>
        Assert.Contains(words, Assert.Throws<JournalException>(() => Open(path: Folder.PathOf(name))).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("")]
    [InlineData("PRAGMA journal_mode = WAL")]
    public async Task A_file_whose_making_was_cut_short_is_a_new_journal(string madeSoFar)
    {
        Sql(madeSoFar);

        await WriteJournalAsync();

        Assert.Single(Open().OpenOrders);
    }

    [Fact]
    public void Options_out_of_range_are_refused()
    {
        Assert.Throws<ArgumentException>(() => new SqliteJournal(FilePath, new() { MaxEvents = 0 }));
        Assert.Throws<ArgumentException>(() => new SqliteJournal(FilePath, new() { Retention = TimeSpan.Zero }));
        Assert.Throws<ArgumentException>(() => new SqliteJournal(" "));
    }

    private async Task WriteJournalAsync()
    {
        await using var connector = await StartAsync();
        await RestAsync(connector);
    }

    private void AssertRefusedUntouched(string words, string account = "alice")
    {
        var before = File.ReadAllBytes(FilePath);

        var refusal = Assert.Throws<JournalException>(() => Open(account));

        Assert.Contains(words, refusal.Message, StringComparison.Ordinal);
        Assert.Contains(FilePath, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(FilePath));
    }
}
