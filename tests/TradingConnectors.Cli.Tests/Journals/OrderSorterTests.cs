namespace TradingConnectors.Cli.Tests;

public sealed class OrderSorterTests
{
    [Fact]
    public async Task Any_window_gives_each_order_once_as_it_stood_last_and_oldest_first()
    {
        await using var bot = await JournalledBot.StartAsync();
        var longLived = JournalledBot.Order(Side.Sell, 1, 3100);
        bot.Connector.Place(longLived);
        for (var trades = 0; trades < 8; trades++)
        {
            await bot.TradeAsync(JournalledBot.Order(Side.Buy, 0.1m, 3000));
        }

        bot.Take(longLived);
        await bot.StepUntilAsync<OrderCompleted>(_ => true);
        var events = bot.Published.OfType<OrderEvent>().ToList();
        var expected = events.GroupBy(next => next.ClientOrderId).Select(story => story.Last().Order).OrderBy(order => order.CreatedAt).ToList();

        // One order is heard of only at the end, another has a fill after its closing event, and a third is known only from the state.
        var (delayed, repeated, eventless) = (expected[2], expected[3], expected[5]);
        events = [.. events.Where(next => next.ClientOrderId != eventless.ClientOrderId).OrderBy(next => next.ClientOrderId == delayed.ClientOrderId)];
        events.Add(events.OfType<OrderFilled>().Single(fill => fill.ClientOrderId == repeated.ClientOrderId));
        foreach (var window in new[] { 1, 2, 3, 100 })
        {
            var sorter = new OrderSorter([eventless, expected[^1]], window);
            var surveyed = sorter.Survey(events).ToList();
            Assert.Equal(window == 100, sorter.IsExact);
            surveyed = sorter.IsExact ? surveyed : [.. sorter.Survey(events)];

            Assert.True(sorter.IsExact);
            Assert.Equal(expected, surveyed.OrderBy(order => order.CreatedAt));
            Assert.Equal(expected, sorter.Sort(events));
        }
    }

    [Fact]
    public async Task An_order_is_handed_on_before_the_later_events_have_been_read()
    {
        await using var bot = await JournalledBot.StartAsync();
        for (var trades = 0; trades < 4; trades++)
        {
            await bot.TradeAsync(JournalledBot.Order(Side.Buy, 0.1m, 3000));
        }

        var sorter = new OrderSorter([], windowSize: 1);
        Assert.Equal(4, sorter.Survey(bot.Published).Count());
        ConnectorEvent? lastRead = null;

        var first = sorter.Sort(bot.Published.Select(next => lastRead = next)).First();

        var created = bot.Published.OfType<OrderCreated>().ToList();
        Assert.Equal((created[0].ClientOrderId, OrderState.Filled), (first.ClientOrderId, first.State));
        Assert.Same(created[1], lastRead);
    }

    [Fact]
    public void A_table_says_so_when_rows_were_dropped_after_it_counted_them()
    {
        var table = new TextTable("NAME", "N");
        table.Measure(["longest", "1"]);
        table.Measure(["b", "2"]);

        Assert.Equal(
            ["", "Rows: 2", "NAME     N", "b        2", "(1 more were dropped by the running bot's retention while this was printed.)"],
            table.Lines("Rows", [["b", "2"]]));
    }
}
