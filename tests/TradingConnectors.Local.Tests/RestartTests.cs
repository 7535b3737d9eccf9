using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using TradingConnectors.Venues;
using static TradingConnectors.Local.Tests.Requests;

namespace TradingConnectors.Local.Tests;

public sealed class RestartTests : SteppedExchangeTest
{
    private readonly TemporaryFolder _folder = new();

    private string File => _folder.PathOf("exchange.json");

    public override ValueTask DisposeAsync()
    {
        _folder.Dispose();
        return base.DisposeAsync();
    }

    [Fact]
    public async Task A_new_connector_adopts_the_stored_orders_and_sees_them_trade()
    {
        await BuildAsync();
        await using var loaded = Restart();

        await AssertRestoredAsync(loaded);
    }

    [Fact]
    public async Task A_file_of_version_1_loads()
    {
        var fixture = Path.Combine(SharedData.RepositoryRoot, "tests", "TradingConnectors.Local.Tests", "Fixtures", "exchange-version-1.json");
        await using var loaded = LocalExchange.Load(fixture, Options());

        await AssertRestoredAsync(loaded);
    }

    [Fact]
    public async Task Orders_that_no_block_had_stored_are_lost_with_their_committed_fills_and_nothing_more()
    {
        var shortTerm = Exchange.Place("alice", Bid(1, 60_000));
        var cancelled = Exchange.Place("alice", Bid(1, 50_000));
        Exchange.Place("bob", Immediate(Ask(0.4m, 60_000)));
        await Exchange.StepAsync();
        Exchange.Cancel(cancelled);
        var uncommitted = Exchange.Place("bob", Immediate(Ask(0.1m, 60_000)));
        var pending = Exchange.Place("alice", LongTerm(Bid(1, 50_000)));

        await using var loaded = Restart();
        await loaded.StepAsync();

        Assert.Equal([shortTerm, cancelled, pending, uncommitted], loaded.LostOrderIds);
        Assert.Equal((0, 0.4m), (loaded.GetOpenOrderIds("alice").Count, loaded.GetPosition("alice", Btc).Amount));
        var reports = new[] { shortTerm, cancelled, pending }.Select(id => SavedFile.Load(File, Options()).Ledger.Find(id)!.Report!).ToList();
        Assert.Equal(
            [(ReportedStatus.Cancelled, EndReason.Exchange, 0.4m), (ReportedStatus.Cancelled, EndReason.CancelRequested, 0), (ReportedStatus.Rejected, EndReason.Exchange, 0)],
            reports.Select(report => (report.Status, report.Reason, report.ExecutedAmount!.Value)));
        Assert.Contains("lost in a restart", reports[0].Message);
    }

    [Fact]
    public async Task No_id_repeats_and_time_goes_on_even_if_the_exchange_ran_on_after_the_save_and_the_clock_is_behind()
    {
        Clock.Advance(TimeSpan.FromMinutes(10));
        await TradeAsync(Bid(1, 60_000));
        await using var loaded = Restart();
        await TradeAsync(Bid(1, 60_000));

        await using var connector = new Connector(loaded.Venue("alice"));
        await using var events = connector.Subscribe();
        await connector.StartAsync(TestContext.Current.CancellationToken);
        loaded.Place("bob", Ask(1, 60_000));
        connector.Place(Bid(1, 60_000));
        await loaded.StepAsync();

        List<OrderFilled> fills = [.. Seen<OrderFilled>(), .. Drain(events).OfType<OrderFilled>()];
        Assert.Equal((3, 3), (fills.DistinctBy(fill => fill.TradeId).Count(), fills.DistinctBy(fill => fill.Order.ExchangeOrderId).Count()));
        Assert.True(fills[2].TradedAt > fills[0].TradedAt);
        Assert.Equal(Exchange.Height, loaded.Height);
    }

    [Fact]
    public async Task A_stored_order_whose_match_was_not_committed_matches_again_and_fills_once()
    {
        Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        var id = Exchange.Place("alice", LongTerm(Bid(1, 60_000)));
        await Exchange.StepAsync();

        await using var loaded = Restart();
        Assert.Equal([id], loaded.GetOpenOrderIds("alice"));
        await loaded.StepAsync(3);

        Assert.Equal((0, 1), (loaded.GetOpenOrderIds("alice").Count, loaded.GetPosition("alice", Btc).Amount));
    }

    [Fact]
    public async Task A_twap_that_has_just_completed_does_not_trade_again()
    {
        Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        var id = Alice.Place(Twap(Bid(1, 60_000)));
        while (Outcome(id).State != OrderState.Filled && Exchange.Height < 1_200)
        {
            await Exchange.StepAsync();
        }

        await using var loaded = Restart();
        await loaded.StepAsync(200);

        Assert.Equal((0, 1), (loaded.GetOpenOrderIds("alice").Count, loaded.GetPosition("alice", Btc).Amount));
    }

    [Fact]
    public async Task The_simulated_market_resumes_at_the_saved_price_with_a_whole_book_and_the_saved_fees()
    {
        await using var first = new LocalExchange(new() { TimeProvider = Clock, ManualBlocks = true, TakerFeeRate = 0.01m });
        await first.StepAsync(5);
        first.SetPrice(Btc, 70_000);
        await first.StepAsync();
        await first.DisposeAsync();
        first.Save(File);

        await using var loaded = LocalExchange.Load(File, new() { TimeProvider = Clock, ManualBlocks = true });
        Assert.Equal((70_000, 10), (loaded.GetOrderBook(Btc).MidPrice, loaded.GetOrderBook(Btc).Asks.Length));
        loaded.Place("alice", Market(Side.Buy, 0.01m));
        await loaded.StepAsync();

        Assert.InRange(1_000_000 - loaded.GetBalance("alice").Total, 7, 8);
    }

    [Fact]
    public async Task After_a_long_stop_old_orders_have_expired_and_a_new_one_lives()
    {
        Exchange.Place("alice", LongTerm(Bid(1, 50_000)));
        await Exchange.StepAsync();
        Exchange.Save(File);
        var later = new FakeTimeProvider(Clock.GetUtcNow().AddDays(200));

        await using var loaded = LocalExchange.Load(File, new() { TimeProvider = later });
        var id = loaded.Place("alice", LongTerm(Bid(1, 50_000)));
        later.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal([id], loaded.GetOpenOrderIds("alice"));
    }

    [Fact]
    public async Task The_latest_history_is_kept()
    {
        Exchange.Place("bob", Ask(1, 60_000));
        var ids = Enumerable.Range(0, NodeSaver.HistoryLimit + 1).Select(_ => Exchange.Place("alice", Bid(0.0001m, 60_000))).ToList();
        Clock.Advance(TimeSpan.FromHours(1));
        await Exchange.StepAsync();
        Exchange.Save(File);

        var node = SavedFile.Load(File, Options());

        var alice = node.Accounts.Get("alice");
        Assert.Equal(Seen<OrderFilled>().Skip(1).Select(fill => (fill.TradeId, fill.TradedAt, fill.Fee)), alice.Fills.Select(fill => (fill.TradeId, fill.Timestamp, fill.Fee)));
        Assert.Equal(ids.Skip(1), alice.EndedOrders.Select(order => order.Id));
        Assert.Equal(Assert.Single(Seen<FundingPaid>()).Amount, Assert.Single(alice.Funding).Amount);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_twap_that_was_saved_in_the_middle_of_a_leg_goes_on_a_day_later(bool manualBlocks)
    {
        Exchange.Place("bob", LongTerm(Ask(5, 60_000)));
        Exchange.Place("alice", Twap(Market(Side.Buy, 1)));
        await Exchange.StepAsync();
        Exchange.Save(File);
        var clock = new FakeTimeProvider(Clock.GetUtcNow().AddDays(1));
        await using var loaded = LocalExchange.Load(File, new() { TimeProvider = clock, ManualBlocks = manualBlocks, SimulatedMarket = false });

        await loaded.StepAsync(4 * 270);

        Assert.Equal(1, loaded.GetPosition("alice", Btc).Amount);
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(6, 2)]
    [InlineData(100, 2)]
    public async Task An_order_gets_its_whole_lifetime_however_old_the_file_is(int days, long height)
    {
        var clock = new FakeTimeProvider(Clock.GetUtcNow().AddDays(days));
        Exchange.Save(File);
        await using var loaded = LocalExchange.Load(File, new() { TimeProvider = clock, ManualBlocks = true, SimulatedMarket = false });
        Assert.Equal(height, loaded.Height);

        var id = loaded.Place("alice", LongTerm(Bid(1, 50_000)));
        await loaded.StepAsync();
        clock.Advance(TimeSpan.FromDays(90) - TimeSpan.FromSeconds(1));
        await loaded.StepAsync();

        Assert.Equal([id], loaded.GetOpenOrderIds("alice"));
    }

    private static LocalExchangeOptions Options() => new() { TimeProvider = new FakeTimeProvider(), ManualBlocks = true, SimulatedMarket = false };

    private static List<ConnectorEvent> Drain(EventSubscription subscription)
    {
        List<ConnectorEvent> events = [];
        while (subscription.TryRead(out var next))
        {
            events.Add(next);
        }

        return events;
    }

    private static async Task AssertRestoredAsync(LocalExchange loaded)
    {
        await using var alice = new Connector(loaded.Venue("alice"));
        await using var events = alice.Subscribe();
        await alice.StartAsync(TestContext.Current.CancellationToken);
        var orders = alice.OpenOrders;
        Assert.Equal(
            [("2", 0.4m, false), ("4", 0, true), ("5", 0, false), ("6", 0.1m, false)],
            orders.Select(order => (order.ExchangeOrderId.ToString(), order.ExecutedAmount, order.IsUntriggered)));
        Assert.Equal((OrderTrigger.StopLoss(58_000), TimeSpan.FromMinutes(5)), (orders[1].Trigger, orders[3].Twap?.Duration));
        Assert.Equal(new() { TradingPair = Btc, Amount = 0.5m, EntryPrice = 59_220 }, alice.GetPosition(Btc));
        Assert.Equal((1_000_384.635m, 10), (alice.GetBalance("USDC").Total, alice.GetTradingRule("DOGE-USD")?.AmountStep));
        Assert.Equal(["7"], loaded.LostOrderIds.Select(id => id.ToString()));

        await loaded.StepAsync(4 * 270);
        loaded.Place("carol", Immediate(Ask(0.6m, 59_000)));
        loaded.Place("carol", Immediate(Bid(0.2m, 70_000) with { TradingPair = "ETH-USD" }));
        loaded.Place("carol", LongTerm(Bid(1, 58_000)));
        loaded.SetPrice(Btc, 58_000);
        await loaded.StepAsync(2);

        Assert.All(orders, order => Assert.Equal(OrderState.Filled, alice.GetOrder(order.ClientOrderId)!.State));
        Assert.Equal(1.5m, alice.GetPosition(Btc).Amount);
        OrderStories.AssertWhole(Drain(events));
    }

    /// <summary>A partly filled bid, an untriggered stop, a triggered order, a TWAP under way and a short-term order. The fixture holds the same.</summary>
    private async Task BuildAsync()
    {
        await Exchange.AddMarketAsync(new() { TradingPair = "DOGE-USD", Price = 0.2m, PriceTick = 0.00001m, AmountStep = 10 });
        Exchange.Place("bob", LongTerm(Ask(5, 60_100)));
        Exchange.Place("alice", LongTerm(Bid(1, 59_000)));
        await Exchange.StepAsync();
        Exchange.Place("bob", Immediate(Ask(0.4m, 59_000)));
        Exchange.Place("alice", Market(Side.Sell, 0.5m) with { Trigger = OrderTrigger.StopLoss(58_000), ReduceOnly = true });
        Exchange.Place("alice", LongTerm(Ask(0.2m, 3_100)) with { TradingPair = "ETH-USD", Trigger = OrderTrigger.TakeProfit(3_000) });
        Exchange.Place("alice", Twap(Market(Side.Buy, 1)));
        await Exchange.StepAsync(2);
        Exchange.Place("alice", Bid(1, 50_000));
    }

    private LocalExchange Restart()
    {
        Exchange.Save(File);
        return LocalExchange.Load(File, Options());
    }
}
