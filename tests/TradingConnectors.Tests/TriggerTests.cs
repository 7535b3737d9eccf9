using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class TriggerTests
{
    public static TheoryData<OrderRequest, string> Contradictions => new()
    {
        { Stop() with { Trigger = OrderTrigger.StopLoss(0) }, "trigger price must be above 0" },
        { Stop() with { Trigger = OrderTrigger.StopLoss(0.001m) }, "under the lowest" },
        { Stop() with { Term = OrderTerm.ShortTerm }, "cannot be short-term" },
        { Twap() with { Trigger = OrderTrigger.StopLoss(1) }, "takes no trigger" },
        { Twap() with { Type = OrderType.PostOnly, Price = 3000 }, "a limit or a market order" },
        { Twap() with { Lifetime = TimeSpan.FromHours(1) }, "takes no lifetime" },
        { Twap() with { Twap = new() { Duration = TimeSpan.MaxValue } }, "duration must be" },
        { Twap() with { Twap = new() { Duration = TimeSpan.FromMinutes(5), Interval = TimeSpan.Zero } }, "interval must be" },
        { Limit() with { Term = OrderTerm.ShortTerm }, "needs a lifetime" },
        { Ioc() with { Term = OrderTerm.LongTerm }, "cannot be long-term" },
    };

    [Theory]
    [MemberData(nameof(Contradictions), DisableDiscoveryEnumeration = true)]
    public void Terms_that_are_at_odds_fail_unsent_with_the_rule(OrderRequest request, string rule)
    {
        using var rig = new Rig();

        var order = rig.Order(rig.Place(request));

        Assert.Equal(EndReason.InvalidOrder, order.EndReason);
        Assert.Contains(rule, order.EndMessage);
        Assert.Empty(rig.Venue.Requests);
    }

    [Theory]
    [InlineData(Side.Buy, "3100.5", "3255.5")]
    [InlineData(Side.Sell, "3100.6", "2945.6")]
    public void A_market_stop_is_priced_from_its_rounded_trigger_and_not_from_the_book(Side side, string trigger, string limit)
    {
        using var rig = new Rig();
        rig.Venue.Book = Book(bid: null, ask: null);

        rig.Place(Stop() with { Side = side, Trigger = OrderTrigger.StopLoss(3100.55m) });

        Assert.Contains($"\"price\":\"{limit}\"", rig.Single<OrderCreated>().ToJson());
        Assert.Contains($"\"trigger\":\"STOP_LOSS\",\"trigger_price\":\"{trigger}\"", rig.Single<OrderCreated>().ToJson());
    }

    [Fact]
    public void An_untriggered_market_order_waits_without_being_looked_up()
    {
        using var rig = new Rig();
        var id = rig.Place(Stop());
        rig.Venue.OpenOrders.Add(Open());

        rig.Pass(120);

        Assert.True(rig.Order(id) is { IsUntriggered: true, IsUnconfirmed: false, State: OrderState.Open });
        Assert.Equal(0, rig.Venue.LookUps);
    }

    [Fact]
    public void A_triggered_market_order_is_looked_up_if_its_end_does_not_follow()
    {
        using var rig = new Rig();
        var id = rig.Place(Stop());
        rig.Venue.OnLookUp = _ => Cancelled(remaining: 1) with { Reason = EndReason.ImmediateOrCancel };

        rig.Stream(Open() with { IsTriggered = true });
        rig.Pass(2);

        Assert.Equal(EndReason.ImmediateOrCancel, rig.Order(id).EndReason);
    }

    [Fact]
    public void What_a_triggered_market_order_leaves_on_the_book_is_cancelled()
    {
        using var rig = new Rig();
        var id = rig.Place(Stop());
        rig.Venue.OnLookUp = _ => Open();

        rig.Stream(Open() with { IsTriggered = true });
        rig.Pass(2);
        rig.Stream(Cancelled(remaining: 1) with { Reason = EndReason.CancelRequested });

        Assert.Single(rig.Venue.Cancels);
        Assert.Equal(EndReason.ImmediateOrCancel, rig.Order(id).EndReason);
    }

    [Theory]
    [InlineData("open fired fill end")]
    [InlineData("fill open fired end")]
    [InlineData("end fill fired open")]
    [InlineData("fired open fired fill")]
    public void Triggered_is_raised_once_between_created_and_the_first_fill(string arrivals)
    {
        using var rig = new Rig(venue: new() { KnowsIdsBeforehand = true });
        rig.HoldReply();
        rig.Place(Stop());

        rig.Stream([.. arrivals.Split(' ').Select<string, object>(word => word switch
        {
            "open" => Open(),
            "fired" => Open() with { IsTriggered = true },
            "fill" => Fill("t1", 1),
            _ => Status(ReportedStatus.Filled),
        })]);

        var events = rig.Events.OfType<OrderEvent>().ToList();
        Assert.Equal([typeof(OrderCreated), typeof(OrderTriggered), typeof(OrderFilled), typeof(OrderCompleted)], events.Select(e => e.GetType()));
        Assert.Equal([true, false, false, false], events.Select(e => e.Order.IsUntriggered));
    }

    [Fact]
    public void A_stop_that_is_cancelled_untriggered_never_raises_triggered()
    {
        using var rig = new Rig();
        var id = rig.Place(Stop());

        rig.Stream(Cancelled(remaining: 1));

        Assert.True(rig.Order(id) is { State: OrderState.Cancelled, IsUntriggered: true });
        Assert.Empty(rig.Events.OfType<OrderTriggered>());
    }
}
