using TradingConnectors.Testing;

namespace TradingConnectors.Sqlite.Tests;

public sealed class DurabilityTests : JournalTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Orders_fills_and_the_sequence_go_on_across_a_restart(bool survivesPowerLoss)
    {
        const string Tag = "'); DROP TABLE events; --\0é";
        Options.SurvivesPowerLoss = survivesPowerLoss;
        var first = await StartAsync();
        var id = await RestAsync(first, Tag);
        await SellToItAsync(0.4m);
        await first.DisposeAsync();
        await SellToItAsync(0.6m);

        var second = await StartAsync();

        Assert.Equal((true, 1, Tag), (second.IsReady, second.GetPosition(Pair).Amount, second.GetOrder(id)!.Tag));
        var events = await StopAndReadAsync(second);
        OrderStories.AssertWhole(events);
        Assert.Equal(("Created, Filled 0.4, Filled 0.6, Completed 1", "wal"), (OrderStories.Tell(events, id), Sql("PRAGMA journal_mode")));
    }

    [Fact]
    public async Task A_published_event_is_already_in_the_file()
    {
        var connector = await StartAsync();

        var id = await RestAsync(connector);

        Assert.Equal("Created", OrderStories.Tell(new JournalContents(FilePath).Events(), id));
    }

    [Fact]
    public async Task While_sqlite_cannot_write_orders_fail_and_afterwards_nothing_is_missing()
    {
        var connector = await StartAsync();
        var resting = await RestAsync(connector);
        await using var events = connector.Subscribe();
        Sql("CREATE TRIGGER no_room BEFORE INSERT ON events BEGIN SELECT RAISE(ROLLBACK, 'database or disk is full'); END");

        await SellToItAsync(1);
        Assert.False((await NextAsync<OrderFilled>(events)).IsJournalled);
        connector.Buy(Pair, 1, 3000);
        Assert.Contains("disk is full", (await NextAsync<OrderFailed>(events)).Message, StringComparison.Ordinal);
        Sql("DROP TRIGGER no_room");
        await connector.DisposeAsync();

        var journalled = await StopAndReadAsync(Open());
        OrderStories.AssertWhole(journalled);
        Assert.Equal("Created, Filled 1, Completed 1", OrderStories.Tell(journalled, resting));
    }

    [Fact]
    public async Task A_commit_that_hangs_holds_back_no_event()
    {
        await (await StartAsync()).DisposeAsync();
        Options.CommitTimeout = TimeSpan.FromMilliseconds(50);
        var connector = Open();
        await using var events = connector.Subscribe();
        using (var other = Connect())
        using (other.BeginTransaction())
        {
            await connector.StartAsync(Token);
            Assert.False((await NextAsync<ConnectionChanged>(events)).IsJournalled);
        }
    }

    [Theory]
    [InlineData(3, 30)]
    [InlineData(1000, 1)]
    public async Task Retention_drops_the_oldest_events_and_keeps_live_orders(int maxEvents, int hours)
    {
        (Options.MaxEvents, Options.Retention) = (maxEvents, TimeSpan.FromHours(hours));
        var first = await StartAsync();
        var id = await RestAsync(first);
        await first.DisposeAsync();
        var dropped = (long)Sql("SELECT max(sequence) FROM events")!;
        Time.Advance(TimeSpan.FromHours(2));

        var second = await StartAsync();
        second.Buy(Pair, 0, 1);
        second.Buy(Pair, 0, 1);

        Assert.Equal(3, (await StopAndReadAsync(second, dropped)).Count);
        Assert.Contains($"resume after {dropped}", Assert.Throws<JournalException>(() => second.Subscribe(0)).Message, StringComparison.Ordinal);
        Assert.Equal(id, Assert.Single(Open().OpenOrders).ClientOrderId);
    }
}
