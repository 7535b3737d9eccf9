using TradingConnectors.Journals;
using TradingConnectors.Testing;

namespace TradingConnectors.Tests;

/// <summary>Formats 1 and 2 have no profit rows.</summary>
public sealed class ProfitMigrationTests
{
    [Fact]
    public void The_first_format_gets_its_profit_from_its_events_once_and_its_held_fill_counts_when_it_is_raised()
    {
        var journal = new JournalFixture("version-1").InMemory();
        using var rig = new Rig(options => options.Journal = journal, start: false);
        Assert.Equal((2.25m, 0, null, 1.5m, -0.0375m, 6750), rig.Connector.Profit.ForPair(Pair).Figures());
        Assert.Equal(750, rig.Connector.Profit.ForTag("bid").Volume);

        rig.Venue.OnSettle = _ => Task.FromResult<IReadOnlyList<Venues.OrderReport>>([Open("w5")]);
        _ = rig.Connector.StartAsync(CancellationToken.None);
        rig.Run();
        journal.Crash();
        journal.DropEventsUpTo(long.MaxValue);

        using var next = new Rig(options => options.Journal = journal, start: false);
        Assert.Equal((3.25m, 0, null, 2, -0.0375m, 9750), next.Connector.Profit.ForPair(Pair).Figures());
    }

    [Theory]
    [InlineData(2, 3100, 1050)]
    [InlineData(-1, 3100, 600)]
    public async Task A_position_that_is_older_than_the_oldest_event_gets_its_entry_price_from_the_next_fill(decimal amount, decimal price, decimal realized)
    {
        using var bot = new Bot();
        bot.Rig.Trade(2, 2900);
        bot.Rig.Trade(-2, 3000);
        bot.Rig.Trade(3, 3000);
        var dropped = bot.Events.Count;
        bot.Rig.Trade(amount, price);
        bot.Rig.Trade(-3 - amount, 3250);
        _ = bot.Events;
        await RemoveProfitRowsAsync(bot.Journal);
        bot.Journal.DropEventsUpTo(dropped);

        bot.Crash();

        Assert.Equal((0, realized), (bot.Connector.Profit.ForPair(Pair).Position, bot.Connector.Profit.Total.Realized));
    }

    [Fact]
    public async Task A_damaged_event_does_not_stop_the_start_and_the_profit_counts_from_the_saved_position()
    {
        using var bot = new Bot();
        bot.Rig.Trade(2, 2900);
        _ = bot.Events;
        await RemoveProfitRowsAsync(bot.Journal, new EventRow(2, Start, "{"u8.ToArray()));

        bot.Restart();
        bot.Rig.Trade(-2, 3000);

        Assert.Equal((0, 200, 0, 0, 0, 6000), bot.Connector.Profit.ForPair(Pair).Figures());
    }

    private static async Task RemoveProfitRowsAsync(MemoryJournal journal, params EventRow[] events)
    {
        journal.Crash();
        using var store = journal.Open();
        var rows = store.ReadState();
        var header = JournalFormat.Write(StateKey.Header, JournalFormat.ReadState(journal, rows).Header! with { ProfitSince = null });
        await store.CommitAsync(new([header, .. rows.Where(row => row.Kind == StateKey.ProfitKind).Select(row => row with { Json = null })], events, null));
    }
}
