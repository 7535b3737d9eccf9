using TradingConnectors.Testing;

namespace TradingConnectors.Dydx.Tests;

public sealed class RestartTests : SandboxTest
{
    [Fact]
    [Slow]
    public async Task A_TWAP_that_ran_out_of_legs_before_a_restart_is_not_listed_as_open_after_it()
    {
        var journal = new MemoryJournal();
        var before = await StartAsync(configureConnector: options => options.Journal = journal);
        var id = before.Place(Trader.Bid(2900, 5) with { Twap = new() { Duration = TimeSpan.FromMinutes(5) } });
        await before.UntilAsync(() => before.Order(id).IsDone);
        await before.DisposeAsync();

        var after = await StartAsync(configureConnector: options => options.Journal = journal);

        Assert.Equal(1, Sandbox.OpenOrders);
        Assert.Empty(await after.Venue.Session.Queries.GetOpenOrdersAsync(Token));
    }

    [Fact]
    [Slow]
    public async Task A_TWAP_placed_elsewhere_that_has_ended_is_not_adopted_again_after_a_restart()
    {
        var journal = new MemoryJournal();
        var before = await StartAsync(configureConnector: options => options.Journal = journal);
        await Sandbox.Elsewhere.PlaceAsync(Side.Buy, 5, 2900, twap: new() { Duration = 3600, Interval = 1800 });
        Sandbox.Server.Dydx.DropSockets();
        await before.UntilAsync(() => before.Connector.OpenOrders.Count == 1);
        Sandbox.Time.Advance(TimeSpan.FromMinutes(61));
        before.Connector.Cancel(before.Connector.OpenOrders[0].ClientOrderId);
        await before.UntilAsync(() => before.Connector.OpenOrders.Count == 0);
        await before.DisposeAsync();

        var after = await StartAsync(configureConnector: options => (options.Journal, options.ReconcileInterval) = (journal, TimeSpan.FromSeconds(2)));
        var until = Sandbox.Time.GetUtcNow().AddMinutes(2);
        await after.UntilAsync(() => Sandbox.Time.GetUtcNow() > until);

        Assert.Equal(1, Sandbox.OpenOrders);
        Assert.Empty(after.Events.OfType<OrderCreated>());
    }

    [Fact]
    public async Task An_adopted_short_term_order_that_the_indexer_forgets_during_the_downtime_still_ends()
    {
        var journal = new MemoryJournal();
        var before = await StartAsync(configureConnector: options => options.Journal = journal);
        var exchangeId = await Sandbox.Elsewhere.PlaceAsync(Side.Buy, 1, 2900, isShortTerm: true);
        await before.UntilAsync(() => before.Events.OfType<OrderCreated>().Any(), advance: false);
        await before.DisposeAsync();
        Sandbox.Time.Advance(TimeSpan.FromMinutes(1));

        var after = await StartAsync(configureConnector: options => options.Journal = journal);

        await after.UntilAsync(() => after.Connector.GetOrder(exchangeId)!.IsDone);
        Assert.Equal((OrderState.Cancelled, EndReason.Expired), (after.Connector.GetOrder(exchangeId)!.State, after.Connector.GetOrder(exchangeId)!.EndReason));
    }
}
