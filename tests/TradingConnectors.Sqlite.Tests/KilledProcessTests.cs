using System.Text.Json.Nodes;
using TradingConnectors.Local;
using TradingConnectors.Testing;

namespace TradingConnectors.Sqlite.Tests;

/// <summary>
/// The folder <c>killed-version-1</c> holds what the first release's MarketMaker left when it was killed: a file that is still empty,
/// its write-ahead log with every commit, and the events that it had printed. Users have such files, so they are never made anew.
/// </summary>
public sealed class KilledProcessTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public KilledProcessTests()
    {
        foreach (var file in Directory.GetFiles(Path.Combine(SharedData.RepositoryRoot, "tests", "TradingConnectors.Sqlite.Tests", "killed-version-1")))
        {
            File.Copy(file, _folder.PathOf(Path.GetFileName(file)));
        }
    }

    private string JournalPath => _folder.PathOf("bot.db");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Its_profit_is_read_without_changing_it()
    {
        var before = File.ReadAllBytes($"{JournalPath}-wal");

        var profit = new JournalContents(JournalPath).Profit().ForPair("BTC-USD");

        Assert.Equal((-0.0112m, 0.1161m, 0.132036m, 1320.3349m), (profit.Position, profit.Realized, profit.Fees, profit.Volume));
        Assert.Equal(before, File.ReadAllBytes($"{JournalPath}-wal"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_start_keeps_its_events_and_stores_its_profit(bool hasIndexOfLog)
    {
        var token = TestContext.Current.CancellationToken;
        if (!hasIndexOfLog)
        {
            File.Delete($"{JournalPath}-shm");
        }

        await using var exchange = new LocalExchange(new LocalExchangeOptions { ManualBlocks = true });
        await using (var connector = new Connector(exchange.Venue("example"), new ConnectorOptions { Journal = new SqliteJournal(JournalPath) }))
        {
            await connector.StartAsync(token);
        }

        var published = await File.ReadAllLinesAsync(_folder.PathOf("bot.jsonl"), token);
        var contents = new JournalContents(JournalPath);
        var read = contents.Events().Take(published.Length).Select(next => JsonNode.Parse(next.ToJson())!).ToList();
        Assert.Equal(published.Length, read.Count);
        Assert.All(published.Zip(read), pair => Assert.All(JsonNode.Parse(pair.First)!.AsObject(), key => Assert.Equal(key.Value?.ToJsonString(), pair.Second[key.Key]?.ToJsonString())));

        // The position was on an exchange that ended with the process. SQLite keeps the version in the four bytes at 60.
        var profit = contents.Profit().ForPair("BTC-USD");
        Assert.Equal((0m, 0.1161m, 0.132036m, (byte)3), (profit.Position, profit.Realized, profit.Fees, (await File.ReadAllBytesAsync(JournalPath, token))[63]));
    }
}
