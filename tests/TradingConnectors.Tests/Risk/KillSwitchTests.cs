using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class KillSwitchTests
{
    [Fact]
    public void A_halt_ends_open_external_unconfirmed_preparing_and_queued_orders_and_waits_for_them()
    {
        using var rig = new Rig(options => options.MaxRequestsInFlight = 2, new ScriptedVenue { OpenOrders = { Stranger(1, 1) } });
        rig.Place(Stop() with { ReduceOnly = true });
        rig.Answer(SendResult.Unanswered("Timed out."));
        rig.Place(Limit());
        var signing = new TaskCompletionSource();
        rig.Venue.OnPrepare = () => signing.Task;
        ClientOrderId[] unsent = [rig.Place(Limit()), rig.Place(Limit())];
        Assert.Equal(1, rig.Connector.Health.QueuedOrderCount);

        var halt = rig.Connector.Risk.HaltAsync();
        signing.SetResult();
        rig.Pass(2);

        Assert.All(unsent, id => Assert.Equal(EndReason.Halted, rig.Order(id).EndReason));
        Assert.Equal([1, 1, 0], rig.Venue.Requests.Select(request => request.Sends.Count));
        Assert.Equal(3, rig.Venue.Cancels.SelectMany(cancel => cancel).DistinctBy(sent => sent.Order.ClientOrderId).Count());
        Assert.False(halt.IsCompleted);
        rig.Stream(Cancelled(1) with { ExecutedAmount = 0 }, NeverArrived("w2"), Cancelled(1, "stranger"));
        Assert.Equal(Enumerable.Repeat(CancelOutcome.Cancelled, 5), rig.Finish(halt).Select(result => result.Outcome));
    }

    [Fact]
    public void A_halt_refuses_every_order_until_trading_resumes()
    {
        using var rig = new Rig();

        rig.Finish(rig.Connector.Risk.HaltAsync());

        Assert.Equal([EndReason.Halted, EndReason.Halted], [rig.Try(Limit()), rig.Try(Sell() with { ReduceOnly = true })]);
        Assert.Equal((TradingMode.Halted, true), (rig.Connector.Health.Mode, rig.Connector.IsReady));
        rig.Connector.Risk.Resume();
        Assert.Null(rig.Try(Limit()));
    }

    [Fact]
    public void A_halt_that_the_exchange_does_not_answer_says_so_and_keeps_cancelling()
    {
        using var rig = new Rig();
        rig.Place(Limit());
        rig.Venue.OnCancel = _ => throw new IOException("Down.");

        var halt = rig.Connector.Risk.HaltAsync();
        rig.Pass(60);

        Assert.Equal(CancelOutcome.Pending, Assert.Single(rig.Finish(halt)).Outcome);
        var tries = rig.Venue.Cancels.Count;
        rig.Pass(20);
        Assert.True(rig.Venue.Cancels.Count > tries);
    }

    [Fact]
    public void A_halt_drops_a_queued_modification_and_cancels_its_order()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Connector.Modify(id, 2, 2990);

        _ = rig.Connector.Risk.HaltAsync();
        rig.Run();

        Assert.Equal((EndReason.Halted, OrderState.PendingCancel), (rig.Single<OrderModifyRefused>().Reason, rig.Order(id).State));
        Assert.Empty(rig.Venue.Replaced);
    }

    [Fact]
    public void An_order_placed_elsewhere_after_a_halt_is_left_alone()
    {
        using var rig = new Rig();
        rig.Finish(rig.Connector.Risk.HaltAsync());

        rig.Stream(Stranger(1, 1));
        rig.Pass(1);

        Assert.Equal(OrderState.Open, Assert.Single(rig.Connector.OpenOrders).State);
    }

    [Fact]
    public void Reduce_only_mode_cancels_and_refuses_all_but_the_ways_out()
    {
        using var rig = With(new PairLimits { TradingPair = Spot, MaxOrderAmount = 1 }, WithSpot(held: 5));
        var (quote, stop) = (rig.Place(Limit()), rig.Place(Stop() with { ReduceOnly = true }));
        var spotSell = Sell(5) with { TradingPair = Spot };
        Assert.Equal(EndReason.OrderAmountLimit, rig.Try(spotSell));

        var switching = rig.Connector.Risk.ReduceOnlyAsync();
        rig.Stream(Cancelled(remaining: 1));

        Assert.Equal((quote, OrderState.Open), (Assert.Single(rig.Finish(switching)).ClientOrderId, rig.Order(stop).State));
        Assert.Equal([EndReason.ReduceOnlyMode, EndReason.ReduceOnlyMode], [rig.Try(Sell()), rig.Try(Limit() with { TradingPair = Spot })]);
        Assert.Equal([null, null], [rig.Try(Sell() with { ReduceOnly = true }), rig.Try(spotSell)]);
    }

    [Theory]
    [InlineData(false, false, 3)]
    [InlineData(true, false, 1)]
    [InlineData(true, true, 1)]
    public void An_unanswered_request_is_not_resent_with_an_order_that_reduce_only_mode_forbids(bool isRestricted, bool isAttached, int sends)
    {
        using var rig = new Rig();
        var exit = Stop() with { Side = Side.Sell, ReduceOnly = true, Trigger = OrderTrigger.StopLoss(2900) };
        rig.Answer(SendResult.Unanswered("Timed out."));
        _ = isAttached ? rig.Connector.PlaceWithExits(Market(), [exit]) : rig.Connector.Place([Market(), exit]);
        rig.Run();

        _ = isRestricted ? rig.Connector.Risk.ReduceOnlyAsync() : null;
        rig.Pass(3);

        Assert.Equal(sends, Assert.Single(rig.Venue.Requests).Sends.Count);
    }

    [Fact]
    public void An_unanswered_way_out_is_still_resent_in_reduce_only_mode()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Unanswered("Timed out."));
        rig.Place(Sell() with { ReduceOnly = true });

        _ = rig.Connector.Risk.ReduceOnlyAsync();
        rig.Pass(3);

        Assert.Equal(3, Assert.Single(rig.Venue.Requests).Sends.Count);
    }

    [Theory]
    [InlineData(TradingMode.Active, OrderState.Open, null)]
    [InlineData(TradingMode.ReduceOnly, OrderState.PendingCancel, EndReason.ReduceOnlyMode)]
    [InlineData(TradingMode.Halted, OrderState.PendingCancel, EndReason.Halted)]
    public void A_restart_takes_the_mode_of_its_options_and_applies_it_to_its_own_orders(TradingMode mode, OrderState restored, EndReason? refusal)
    {
        var risk = new RiskOptions();
        using var bot = new Bot(options => options.Risk = risk);
        var id = bot.Rig.Place(Limit());
        bot.Venue.OpenOrders.AddRange([Open(), Stranger(1, 1)]);
        bot.Rig.Pass(31);

        risk.InitialMode = mode;
        bot.Restart();
        bot.Rig.Pass(2);

        Assert.Equal([restored, OrderState.Open], bot.Connector.OpenOrders.Select(order => order.State));
        Assert.Equal(mode != TradingMode.Active, bot.Venue.Cancels.Exists(cancel => cancel[0].Order.ClientOrderId == id));
        Assert.Equal(refusal, bot.Rig.Try(Limit()));
    }
}
