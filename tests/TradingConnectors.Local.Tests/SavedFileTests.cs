using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using TradingConnectors.Testing;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public sealed class SavedFileTests : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly LocalExchange _exchange = new(new() { ManualBlocks = true, SimulatedMarket = false });
    private readonly string _path;
    private readonly string _saved;

    public SavedFileTests()
    {
        _path = _folder.PathOf("exchange.json");
        _exchange.Place("alice", Bid(1, 59_000));
        _exchange.Save(_path);
        _saved = File.ReadAllText(_path);
    }

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return _exchange.DisposeAsync();
    }

    [Theory]
    [InlineData("is empty")]
    [InlineData("truncated")]
    [InlineData("not a saved local exchange")]
    [InlineData("checksum does not match")]
    [InlineData("newer version 2")]
    public void A_file_that_cannot_be_loaded_is_named_with_the_cause_and_survives_a_save(string cause)
    {
        var content = cause switch
        {
            "is empty" => "",
            "truncated" => _saved[..(_saved.Length / 2)],
            "not a saved local exchange" => """{"name":"settings"}""",
            "checksum does not match" => _saved.Replace("59000", "58000"),
            _ => """{"format":"tradingconnectors-local-exchange","version":2,"parts":[]}""",
        };
        File.WriteAllText(_path, content);

        AssertRefused(cause);
        Assert.Equal(content, File.ReadAllText(_path));
    }

    [Fact]
    public void Any_changed_byte_and_any_cut_is_found()
    {
        var bytes = Encoding.UTF8.GetBytes(_saved);
        for (var place = 0; place < bytes.Length; place += 7)
        {
            foreach (var content in (byte[][])[bytes[..place], [.. bytes[..place], (byte)(bytes[place] ^ (1 << (place % 8))), .. bytes[(place + 1)..]]])
            {
                File.WriteAllBytes(_path, content);
                Assert.Contains(_path, Assert.Throws<InvalidDataException>(() => LocalExchange.Load(_path)).Message);
            }
        }
    }

    [Fact]
    public async Task A_whole_file_whose_accounts_and_engine_disagree_is_refused()
    {
        _exchange.Place("alice", LongTerm(Bid(1, 59_000)));
        await _exchange.StepAsync();
        _exchange.Save(_path);

        File.WriteAllBytes(_path, SavedFormat.Write(SavedFormat.Read(File.ReadAllBytes(_path)) with { Accounts = [] }));

        AssertRefused("an order that no account has");
    }

    [Fact]
    public void A_file_over_the_limit_is_refused_unread()
    {
        using (var file = File.OpenWrite(_path))
        {
            file.SetLength(AtomicFile.MaxBytes + 1L);
        }

        AssertRefused("256 MiB");
    }

    [Fact]
    public async Task A_file_that_an_editor_has_laid_out_anew_still_loads()
    {
        File.WriteAllText(_path, JsonNode.Parse(_saved)!.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\r\n" }), Encoding.UTF8);

        await using var loaded = LocalExchange.Load(_path);

        Assert.Single(loaded.LostOrderIds);
    }

    [Fact]
    public async Task A_save_replaces_an_earlier_one_by_renaming_and_leaves_no_other_file()
    {
        using var reader = new StreamReader(new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        _exchange.SetBalance("ä\"\n😀", 5);

        _exchange.Save(_path);

        await using var loaded = LocalExchange.Load(_path);
        Assert.Equal(5, loaded.GetBalance("ä\"\n😀").Total);
        Assert.Equal(_saved, await reader.ReadToEndAsync(TestContext.Current.CancellationToken));
        Assert.Single(_folder.Names);
    }

    [Fact]
    public void A_missing_file_a_missing_folder_and_a_folder_are_named()
    {
        var missing = Path.Combine(_folder.PathOf("missing"), "exchange.json");

        Assert.Contains($"'{missing}'. There is no such file", Assert.Throws<FileNotFoundException>(() => LocalExchange.Load(missing)).Message);
        Assert.Contains("Its folder does not exist", Assert.Throws<IOException>(() => _exchange.Save(missing)).Message);
        Assert.Contains("It is a folder", Assert.Throws<IOException>(() => _exchange.Save(_folder.PathOf(""))).Message);
    }

    [Fact]
    public async Task A_read_only_file_loads_and_is_not_replaced()
    {
        var file = new FileInfo(_path) { IsReadOnly = true };

        await using var loaded = LocalExchange.Load(_path);
        var error = Record.Exception(() => loaded.Save(_path));

        file.IsReadOnly = false;
        Assert.Contains("It is read-only", Assert.IsType<IOException>(error).Message);
        Assert.Equal(_saved, File.ReadAllText(_path));
    }

    [Fact]
    public void A_save_keeps_the_permissions_of_the_file_that_it_replaces()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Skip("The test sets Unix permissions.");
            return;
        }

        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(_path, Private);

        _exchange.Save(_path);

        Assert.Equal(Private, File.GetUnixFileMode(_path));
    }

    private void AssertRefused(string cause)
    {
        foreach (var use in (Action[])[() => LocalExchange.Load(_path), () => _exchange.Save(_path)])
        {
            var message = Assert.Throws<InvalidDataException>(use).Message;
            Assert.Contains(_path, message);
            Assert.Contains(cause, message);
        }

        Assert.Single(_folder.Names);
    }
}
