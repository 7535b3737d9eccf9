using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Journals;
using TradingConnectors.Testing;

namespace TradingConnectors.Sqlite.Tests;

public sealed class DiskTroubleTests : JournalTest
{
    private volatile int _maxPages = int.MaxValue;

    [Fact]
    public async Task A_file_that_cannot_grow_loses_no_event_and_keeps_nothing_that_was_forgotten_meanwhile()
    {
        Options.MaxPages = () => _maxPages;
        MaxFinishedOrders = 2;
        var connector = await StartAsync();
        connector.Buy(Pair, 0, 1);
        var resting = await RestAsync(connector);
        await using var events = connector.Subscribe();

        _maxPages = 1;
        connector.Place([.. Enumerable.Repeat(new OrderRequest { TradingPair = "NONE-USD", Side = Side.Buy, Amount = 1, Price = 1 }, 200)]);
        Assert.False((await NextAsync<OrderFailed>(events)).IsJournalled);
        Assert.Contains("disk is full", connector.GetOrder(connector.Buy(Pair, 1, 3000))!.EndMessage, StringComparison.Ordinal);
        await SellToItAsync(0.4m);
        Assert.False((await NextAsync<OrderFilled>(events)).IsJournalled);
        _maxPages = int.MaxValue;
        await connector.DisposeAsync();

        var next = Open();
        Assert.Equal(0.4m, Assert.Single(next.OpenOrders).ExecutedAmount);
        var journalled = await StopAndReadAsync(next);
        Assert.Equal(("Created, Filled 0.4", 202), (OrderStories.Tell(journalled, resting), journalled.OfType<OrderFailed>().Count()));
        Assert.Equal(3L, Sql("SELECT count(*) FROM state WHERE kind = 'order'"));
    }

    [Fact]
    public async Task Where_nothing_can_be_written_a_restart_still_cancels_its_orders()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The test makes a symbolic link.");
        var path = Folder.PathOf("50% #1?.db");
        var first = await StartAsync(path);
        var id = await RestAsync(first);
        await first.DisposeAsync();

        // As on a full disk, SQLite cannot make the index that even a reader needs.
        File.Delete($"{path}-shm");
        File.CreateSymbolicLink($"{path}-shm", Folder.PathOf("missing/index"));
        var second = await StartAsync(path);
        await using var events = second.Subscribe(0);
        second.Cancel(id);
        await Exchange.StepAsync();

        Assert.True((await NextAsync<OrderCreated>(events)).IsJournalled);
        Assert.False((await NextAsync<OrderCancelled>(events)).IsJournalled);
    }

    [Fact]
    public async Task A_long_commit_that_keeps_writing_is_not_given_up()
    {
        var disk = new FakeTimeProvider();
        Options.Time = disk;
        var journal = new SqliteJournal(FilePath, Options);
        using var store = journal.Open();
        using var isAwaited = new ManualResetEventSlim();

        var commit = store.CommitAsync(new Commit([], Enumerable.Range(1, 100).Select(SlowRow), null));
        isAwaited.Set();
        await commit;

        Assert.Equal(100, journal.ReadEvents(0, 1000).Count);

        EventRow SlowRow(int sequence)
        {
            isAwaited.Wait(Token);
            disk.Advance(Options.CommitTimeout / 3);
            return new(sequence, Time.GetUtcNow(), [.. "{}"u8]);
        }
    }
}
