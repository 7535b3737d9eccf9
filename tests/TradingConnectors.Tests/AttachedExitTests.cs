namespace TradingConnectors.Tests;

public sealed class AttachedExitTests
{
    private static readonly OrderRequest StopLoss = Stop() with { Side = Side.Sell, ReduceOnly = true, Trigger = OrderTrigger.StopLoss(2900) };
    private static readonly OrderRequest TakeProfit = StopLoss with { Trigger = OrderTrigger.TakeProfit(3100) };

    public static TheoryData<OrderRequest[], string> BadExits => new()
    {
        { [], "a stop-loss, a take-profit" },
        { [StopLoss, StopLoss], "one of each" },
        { [StopLoss with { ReduceOnly = false }], "reduce-only" },
        { [StopLoss with { Side = Side.Buy }], "the other side" },
        { [StopLoss, TakeProfit with { Amount = 0.00001m }], "under the smallest" },
    };

    [Fact]
    public void An_entry_and_its_exits_go_as_one_request_and_are_tracked_apart()
    {
        using var rig = new Rig();

        var ids = rig.Connector.PlaceWithExits(Limit(), [StopLoss, TakeProfit]);
        rig.Run();

        Assert.Equal([null, ids[0], ids[0]], Assert.Single(rig.Venue.Requests).Orders.Select(order => order.EntryId));
        Assert.Equal(ids, rig.Events.OfType<OrderCreated>().Select(created => created.ClientOrderId));
    }

    [Theory]
    [MemberData(nameof(BadExits), DisableDiscoveryEnumeration = true)]
    public void A_bad_exit_keeps_the_entry_from_going_out_unprotected(OrderRequest[] exits, string rule)
    {
        using var rig = new Rig();

        var ids = rig.Connector.PlaceWithExits(Limit(), exits);
        rig.Run();

        Assert.All(ids, id => Assert.Contains(rule, rig.Order(id).EndMessage));
        Assert.Empty(rig.Venue.Requests);
    }

    [Fact]
    public void A_venue_that_cannot_attach_exits_fails_them_all()
    {
        using var rig = new Rig(venue: new() { IsFullyFeatured = false });

        var ids = rig.Connector.PlaceWithExits(Limit(), [StopLoss]);

        Assert.All(ids, id => Assert.Equal("Failed Unsupported", $"{rig.Order(id).State} {rig.Order(id).EndReason}"));
    }

    [Fact]
    public void Exits_are_not_sent_without_their_entry()
    {
        using var rig = new Rig();
        rig.Venue.Book = Book(bid: null, ask: null);

        var ids = rig.Connector.PlaceWithExits(Limit() with { Type = OrderType.Market, Price = null }, [StopLoss, TakeProfit]);
        rig.Run();

        Assert.All(ids, id => Assert.Equal("Failed NoMarketPrice", rig.Story(id)));
        Assert.Empty(rig.Venue.Requests);
    }

    [Fact]
    public void An_exit_that_is_cancelled_before_sending_leaves_the_rest()
    {
        using var rig = new Rig();

        rig.Connector.Cancel(rig.Connector.PlaceWithExits(Limit(), [StopLoss, TakeProfit])[2]);
        rig.Run();

        Assert.Equal(2, Assert.Single(rig.Venue.Requests).Orders.Count);
    }
}
