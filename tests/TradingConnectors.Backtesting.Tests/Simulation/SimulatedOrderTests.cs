using static TradingConnectors.Backtesting.Tests.Script;

namespace TradingConnectors.Backtesting.Tests;

public sealed class SimulatedOrderTests
{
    [Fact]
    public void A_modified_order_goes_to_the_back_of_the_queue()
    {
        var growth = new BookDeltaEvent { TradingPair = Eth, ExchangeTime = At(1), Bids = Level(99, 150), Asks = [] };
        using var session = new ExchangeSession(new(), Book(0, 99, 100), growth, Trade(5, Side.Sell, 99, 151));
        var id = session.Place(Order(5, 99));
        session.RunTo(2);

        session.Connector.Modify(id, 4, 99);
        session.RunTo(6);

        Assert.Equal("Created, Modified 4 at 99, Filled 1", session.StoryOf(id));
        session.AssertAccountedFor();
    }

    [Fact]
    public void A_modification_that_arrives_after_the_last_fill_places_nothing()
    {
        using var session = new ExchangeSession(new(), Book(0, 98, 100), Trade(1.05, Side.Sell, 99, 5));
        var id = session.Place(Order(5, 99));
        session.RunTo(1);

        session.Connector.Modify(id, 5, 100);
        session.RunTo(2);

        Assert.Equal(("Created, Filled 5, Completed 5", 5), (session.StoryOf(id), session.Exchange.GetPosition(Eth)));
        session.AssertAccountedFor();
    }

    [Fact]
    public void On_Hyperliquid_a_modification_that_would_cross_ends_the_order()
    {
        using var session = new ExchangeSession(SimulatedVenueOptions.Hyperliquid(), Book(0, 98, 100));
        var id = session.Place(Order(5, 99));

        session.Connector.Modify(id, 5, 100);
        session.RunTo(2);

        Assert.Equal((OrderState.Cancelled, EndReason.PostOnlyWouldCross), (session.Connector.GetOrder(id)!.State, Assert.Single(session.Events.OfType<OrderModifyRefused>()).Reason));
        session.AssertAccountedFor();
    }

    [Fact]
    public void Each_lifetime_runs_from_its_orders_arrival()
    {
        using var session = new ExchangeSession(new(), Book(0, 98, 100));
        int[] lifetimes = [9, 2, 5, 3];
        var ids = session.Connector.Place([.. lifetimes.Select(seconds => Order(1, 99) with { Lifetime = TimeSpan.FromSeconds(seconds) })]);
        session.RunTo(1);
        session.Connector.Cancel(ids[3]);

        session.RunTo(20);

        Assert.Equal([At(2.2), At(5.2), At(9.2)], session.Events.OfType<OrderCancelled>().Where(end => end.Reason == EndReason.Expired).Select(end => end.Timestamp));
        Assert.Null(session.Exchange.NextTime);
    }

    [Fact]
    public void Attached_exits_wait_for_the_whole_entry_and_cancel_each_other()
    {
        using var session = new ExchangeSession(
            new(), Book(0, 98, 100), Trade(1, Side.Sell, 99, 1), Mark(2, 90), Mark(3, 99), Trade(4, Side.Sell, 99, 1), Book(5, 105, 106), Mark(5, 105));
        var ids = session.Connector.PlaceWithExits(Order(2, 99), [Stop(-2, 95), Target(-2, 105)]);

        session.RunTo(6);

        Assert.Equal(["Created, Filled 1, Filled 1, Completed 2", "Created, Cancelled 0 Exchange", "Created, Filled 2, Completed 2"], ids.Select(session.StoryOf));
        Assert.Equal(ids[2], Assert.Single(session.Events.OfType<OrderTriggered>()).ClientOrderId);
        session.AssertAccountedFor();
    }

    [Fact]
    public void Attached_exits_end_with_an_entry_that_is_cancelled_or_rejected()
    {
        using var session = new ExchangeSession(new(), Book(0, 98, 100));
        var cancelled = session.Connector.PlaceWithExits(Order(2, 99), [Stop(-2, 95)]);
        var rejected = session.Connector.PlaceWithExits(Order(2, 100) with { Type = OrderType.PostOnly }, [Stop(-2, 95)]);
        session.RunTo(1);

        session.Connector.Cancel(cancelled[0]);
        session.RunTo(2);

        Assert.Equal(["Created, Cancelled 0 Exchange", "Failed Exchange"], new[] { cancelled[1], rejected[1] }.Select(session.StoryOf));
        session.AssertAccountedFor();
    }

    [Fact]
    public void A_TWAP_trades_in_equal_legs_and_makes_up_for_one_that_fell_into_a_gap()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100), Gap(20), Book(40, 99, 100));
        var id = session.Place(Order(4) with { Twap = new() { Duration = TimeSpan.FromMinutes(2) } });

        session.RunTo(120);

        Assert.Equal("Created, Filled 1, Filled 2, Filled 1, Completed 4", session.StoryOf(id));
        Assert.Equal([At(0.1), At(60.1), At(90.1)], session.Fills.Select(fill => fill.TradedAt));
        session.AssertAccountedFor();
    }

    [Fact]
    public void A_TWAP_ends_unfinished_when_its_limit_is_out_of_reach_or_it_is_cancelled()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100), Book(10, 101, 102));
        var schedule = new TwapSchedule { Duration = TimeSpan.FromMinutes(1) };
        var ids = session.Connector.Place([Order(2, 100) with { Twap = schedule }, Order(2) with { Twap = schedule }]);
        session.RunTo(5);

        session.Connector.Cancel(ids[1]);
        session.RunTo(60);

        Assert.Equal(["Created, Filled 1, Cancelled 1 Expired", "Created, Filled 1, Cancelled 1 CancelRequested"], ids.Select(session.StoryOf));
        session.AssertAccountedFor();
    }

    [Fact]
    public void The_presets_have_their_exchanges_capabilities_fees_and_a_latency()
    {
        using var hyperliquid = new ExchangeSession(SimulatedVenueOptions.Hyperliquid(), Book(0, 99, 100));
        using var dydx = new ExchangeSession(SimulatedVenueOptions.Dydx(), Book(0, 99, 100));

        Assert.Equal((true, true, true, false, 0.045m, At(0.4)), Describe(hyperliquid));
        Assert.Equal((false, false, false, true, 0.05m, At(1)), Describe(dydx));

        static (bool, bool, bool, bool, decimal, DateTimeOffset) Describe(ExchangeSession session)
        {
            session.Place(Order(1));
            var can = session.Connector.Capabilities;
            return (can.SupportsModify, can.SupportsAttachedExits, can.SupportsRestingReduceOnly, can.SupportsLimitTwap, session.Fills[0].Fee, session.Fills[0].Timestamp);
        }
    }

    [Fact]
    public void An_order_on_a_pair_without_data_is_told_what_the_data_has()
    {
        using var session = new ExchangeSession(new(), Book(0, 99, 100));

        var id = session.Place(Order(1, 5, "DOGE-USD"));

        Assert.Contains("The data has ETH-USD.", session.Connector.GetOrder(id)!.EndMessage, StringComparison.Ordinal);
    }
}
