using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class WayOutTests
{
    [Fact]
    public void A_close_goes_out_on_a_full_disk_and_is_marked_as_not_journalled()
    {
        using var bot = new Bot();
        bot.Journal.IsFull = true;

        var atOnset = bot.Connector.Place([Limit(), Ioc() with { ReduceOnly = true }]);
        bot.Rig.Run();
        var later = bot.Connector.Place([Limit(), Protection()]);
        bot.Rig.Run();

        Assert.Equal(["Failed JournalUnwritable", "Created", "Failed JournalUnwritable", "Created"], atOnset.Concat(later).Select(bot.Story));
        Assert.All(bot.Events.OfType<OrderCreated>(), created => Assert.False(created.IsJournalled));
    }

    [Fact]
    public void A_close_does_not_go_stale_behind_a_disk_that_stalls()
    {
        using var bot = new Bot();
        var disk = bot.HoldCommits();

        var id = bot.Rig.Place(Close());
        bot.Rig.Pass(2.6);

        Assert.Equal(("Created", true), (bot.Story(id), bot.Connector.Health.IsJournalFailing));
        disk.SetResult();
        bot.Rig.Run();
        Assert.False(bot.Connector.Health.IsJournalFailing);
        bot.Crash();
        Assert.Equal(OrderState.Open, bot.Rig.Order(id).State);
    }

    [Fact]
    public void A_close_that_left_without_the_journal_is_not_called_failed_after_a_crash()
    {
        using var bot = new Bot();
        var signing = new TaskCompletionSource();
        bot.Venue.OnPrepare = () => signing.Task;
        var id = bot.Rig.Place(Close());
        bot.Rig.Place(Limit(0));
        bot.Journal.IsFull = true;
        signing.SetResult();
        bot.Rig.Run();
        Assert.Single(bot.Venue.Requests.Single().Sends);

        bot.Journal.IsFull = false;
        bot.Restart();

        Assert.Equal("", bot.Story(id));
    }

    [Fact]
    public void A_close_passes_a_full_queue_and_requests_that_hang()
    {
        using var rig = new Rig(options => (options.MaxRequestsInFlight, options.MaxQueuedOrders) = (1, 2));
        rig.HoldReply();
        Assert.Equal([null, null, null, EndReason.QueueFull], Enumerable.Range(0, 4).Select(_ => rig.Try(Limit())));

        var close = rig.Place(Close());

        Assert.Equal(close, rig.Venue.Requests[1].Orders.Single().ClientOrderId);
    }

    [Fact]
    public void A_stop_on_spot_passes_the_limits_and_a_lost_stream()
    {
        using var rig = With(new PairLimits { TradingPair = Spot, MaxOrderAmount = 1 }, WithSpot(held: 5));
        rig.Venue.Feed.StreamLost("Cut.");

        Assert.Null(rig.Try(Protection(5) with { TradingPair = Spot, ReduceOnly = false }));
    }

    [Fact]
    public void A_position_keeps_a_slot_for_its_stop()
    {
        var venue = Holding(1);
        venue.OpenOrderLimit = new() { Count = 3, ShortTermLifetime = TimeSpan.FromSeconds(10) };
        using var rig = new Rig(venue: venue);

        Assert.Equal([null, null, EndReason.OpenOrderLimit], Enumerable.Range(0, 3).Select(_ => rig.Try(Limit())));
        Assert.Contains("too many open orders", rig.Single<OrderFailed>().Message, StringComparison.Ordinal);
        Assert.Equal([null, null, null], new[] { Ioc(), Limit() with { Lifetime = TimeSpan.FromSeconds(3) }, Protection() }.Select(rig.Try));
    }

    [Fact]
    public void Without_a_position_to_protect_the_exchange_judges_its_own_limit()
    {
        using var rig = new Rig(venue: new ScriptedVenue { OpenOrderLimit = new() { Count = 1 } });

        Assert.Equal([null, null], new[] { Limit(), Limit() }.Select(rig.Try));
    }

    [Fact]
    public void A_budget_counts_the_open_orders_that_the_exchange_allows()
    {
        var venue = Holding(1);
        venue.OpenOrderLimit = new() { Count = 4 };
        using var rig = new Rig(venue: venue);
        rig.Place(Limit(0.01m));

        var budget = rig.Finish(rig.Connector.Risk.GetBudgetAsync([Limit(0.01m), Limit(0.01m), Limit(0.01m), Ioc(0.01m), Protection(), Protection()]));

        Assert.Equal([true, true, false, true, true, false], budget.Select(each => each.IsAffordable));
        Assert.Contains("too many open orders", budget[2].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_plain_order_cannot_pass_the_position_limit_on_the_other_side()
    {
        using var rig = With(new PairLimits { MaxPosition = 3 }, Holding(5));

        Assert.Equal([null, EndReason.PositionLimit, null, null], new[] { Protection(5), Sell(5), Sell(3), Close(5) }.Select(rig.Try));
    }

    [Fact]
    public void A_spot_sell_that_was_queued_in_reduce_only_mode_meets_the_amount_limit_after_a_resume()
    {
        using var rig = With(new PairLimits { TradingPair = Spot, MaxOrderAmount = 1 }, WithSpot(held: 5));
        rig.Finish(rig.Connector.Risk.ReduceOnlyAsync());

        var id = rig.Connector.Place(Sell(5) with { TradingPair = Spot });
        rig.Connector.Risk.Resume();
        rig.Run();

        Assert.Equal("Failed OrderAmountLimit", rig.Story(id));
    }

    [Theory]
    [InlineData(true, TradingMode.Halted)]
    [InlineData(false, TradingMode.Active)]
    public void A_halt_outlives_a_restart_if_the_option_says_so(bool isKept, TradingMode expected)
    {
        using var bot = new Bot(options => options.Risk.KeepModeAcrossRestarts = isKept);
        bot.Rig.Finish(bot.Connector.Risk.HaltAsync());

        bot.Restart();
        Assert.Equal(expected, bot.Connector.Risk.Mode);

        bot.Connector.Risk.Resume();
        bot.Rig.Run();
        bot.Restart();
        Assert.Equal(TradingMode.Active, bot.Connector.Risk.Mode);
    }

    [Fact]
    public void Keeping_the_mode_needs_a_journal() =>
        Assert.Contains("needs a journal", Assert.Throws<ArgumentException>(() => With(new RiskOptions { KeepModeAcrossRestarts = true })).Message, StringComparison.Ordinal);
}
