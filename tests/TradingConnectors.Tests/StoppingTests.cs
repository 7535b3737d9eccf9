using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class StoppingTests
{
    private static readonly CancellationToken Fired = new(canceled: true);

    [Fact]
    public void A_token_that_has_already_fired_still_lets_every_cancel_go_out()
    {
        using var rig = new Rig(options => options.MaxRequestsInFlight = 1);
        rig.Connector.Place([.. Enumerable.Repeat(Limit(), 5)]);
        rig.Run();

        var left = rig.Finish(rig.Connector.StopAsync(Fired));

        Assert.Equal(5, rig.Venue.Cancels.Sum(batch => batch.Count));
        Assert.All(left, order => Assert.Equal(OrderState.PendingCancel, order.State));
    }

    [Fact]
    public void With_a_fired_token_cancels_that_hang_get_the_time_of_one_attempt()
    {
        using var rig = new Rig();
        rig.Place(Limit());
        rig.Venue.OnCancel = _ => ScriptedVenue.Never<CancelReply>();

        var stopping = rig.Connector.StopAsync(Fired);
        rig.Pass(4);
        Assert.False(stopping.IsCompleted);
        rig.Pass(1.1);

        Assert.Single(rig.Finish(stopping));
        Assert.Single(rig.Venue.Cancels);
    }

    [Fact]
    public void The_cancels_of_a_stop_do_not_wait_behind_one_that_hangs()
    {
        using var rig = new Rig(options => options.MaxRequestsInFlight = 1);
        rig.Venue.OnCancel = _ => ScriptedVenue.Never<CancelReply>();
        rig.Connector.Cancel(rig.Place(Limit()));
        rig.Place(Limit());

        _ = rig.Connector.StopAsync(Fired);
        rig.Run();

        Assert.Equal(2, rig.Venue.Cancels.Count);
    }

    [Fact]
    public void A_start_that_is_given_up_while_it_recovers_still_cancels_the_restored_orders()
    {
        using var bot = new Bot();
        bot.Rig.Place(Limit());
        bot.Crash();
        bot.Venue.AreFillsUnreadable = true;
        using var interrupt = new CancellationTokenSource();
        var starting = bot.Connector.StartAsync(interrupt.Token);
        bot.Rig.Run();

        interrupt.Cancel();
        bot.Rig.Run();

        Assert.True(starting.IsCanceled);
        Assert.Single(bot.Venue.Cancels);
    }

    [Fact]
    public void By_default_a_stop_cancels_the_stop_loss_and_a_warning_names_the_position()
    {
        using var rig = new Rig(venue: Holding(1));
        rig.Place(Protection());

        rig.Finish(rig.Connector.StopAsync(Fired));

        Assert.Single(rig.Venue.Cancels);
        Assert.Contains(rig.Warnings, line => line.StartsWith("The position of 1 in ETH-USD has lost its stop-loss", StringComparison.Ordinal));
    }

    [Fact]
    public void A_marked_order_survives_the_stop_and_the_stop_counts_as_clean()
    {
        using var rig = new Rig(venue: Holding(1));
        var kept = rig.Place(Protection() with { KeepOnStop = true });

        var left = rig.Finish(rig.Connector.StopAsync(TestContext.Current.CancellationToken));

        Assert.Equal((kept, OrderState.Open, true), (left.Single().ClientOrderId, left.Single().State, left.Single().KeepOnStop));
        Assert.Equal((0, true), (rig.Venue.Cancels.Count, rig.Venue.WasStoppedCleanly));
        Assert.Empty(rig.Warnings);
    }

    [Fact]
    public void The_mark_outlives_a_restart()
    {
        using var bot = new Bot();
        bot.Rig.Place(Protection() with { KeepOnStop = true });
        bot.Venue.OpenOrders.Add(Open());
        bot.Restart();

        Assert.Equal(OrderState.Open, bot.Rig.Finish(bot.Connector.StopAsync(TestContext.Current.CancellationToken)).Single().State);
    }

    [Fact]
    public void The_option_keeps_every_protective_order_and_no_other()
    {
        var venue = WithSpot(held: 5);
        venue.Positions.AddRange(Holding(1).Positions);
        using var rig = new Rig(options => options.KeepProtectiveOrdersOnStop = true, venue);
        OrderRequest[] protective =
        [
            Protection(),
            Protection() with { Trigger = OrderTrigger.TakeProfit(3100) },
            Protection() with { ReduceOnly = false },
            Protection() with { ReduceOnly = false, TradingPair = Spot },
        ];
        var kept = rig.Connector.Place(protective);
        rig.Connector.Place([Limit(), Stop(), Sell() with { ReduceOnly = true }, Protection(2) with { ReduceOnly = false }]);
        rig.Run();

        var left = rig.Finish(rig.Connector.StopAsync(Fired));

        Assert.Equal(kept, left.Where(order => order.State == OrderState.Open).Select(order => order.ClientOrderId));
        Assert.Equal(4, rig.Venue.Cancels.Sum(batch => batch.Count));
    }

    [Fact]
    public void A_close_and_a_kept_stop_that_were_placed_just_before_the_stop_go_out()
    {
        using var rig = new Rig(venue: Holding(2));
        rig.Connector.Place([Close(), Protection() with { KeepOnStop = true }]);
        var entry = rig.Connector.Place(Limit());

        rig.Finish(rig.Connector.StopAsync(Fired));

        Assert.Equal((2, 0, "Failed Stopped"), (rig.Venue.Requests.Sum(request => request.Orders.Count * request.Sends.Count), rig.Venue.Cancels.Count, rig.Story(entry)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_venue_that_hangs_when_it_is_closed_does_not_hold_the_stop(bool blocksItsThread)
    {
        var token = TestContext.Current.CancellationToken;
        var release = new TaskCompletionSource();
        var venue = new ScriptedVenue { OnClose = () => blocksItsThread ? Task.FromResult(release.Task.Wait(Timeout.Infinite, token)) : release.Task };
        var brief = TimeSpan.FromMilliseconds(50);
        var connector = new Connector(venue, new ConnectorOptions { StopStepTimeout = brief, AttemptTimeout = brief });
        await using var events = connector.Subscribe();
        await connector.StartAsync(token);

        Assert.Empty(await connector.StopAsync(token).WaitAsync(TimeSpan.FromMinutes(1), token));

        Assert.Single(await events.ToListAsync(token));
        release.SetResult();
    }

    [Fact]
    public void A_start_that_is_given_up_leaves_a_restored_stop_loss()
    {
        using var bot = new Bot();
        bot.Rig.Place(Protection());
        bot.Crash();
        bot.Venue.OnAccount = ScriptedVenue.Never<AccountReport>;
        using var timeout = new CancellationTokenSource();
        _ = bot.Connector.StartAsync(timeout.Token);
        bot.Rig.Pass(10);

        timeout.Cancel();
        bot.Rig.Pass(1);

        Assert.Empty(bot.Venue.Cancels);
    }

    [Fact]
    public void A_close_that_is_placed_while_the_stop_waits_goes_out()
    {
        using var rig = new Rig();
        rig.Place(Limit());
        var stopping = rig.Connector.StopAsync(TestContext.Current.CancellationToken);
        rig.Stream(Fill("t1", 0.5m));
        Assert.False(stopping.IsCompleted);

        Assert.Null(rig.Try(Close(0.5m)));
    }
}
