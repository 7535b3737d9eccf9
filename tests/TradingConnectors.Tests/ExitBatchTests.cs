using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

/// <summary>An exit that is placed in one list with other orders.</summary>
public sealed class ExitBatchTests
{
    // It has its price, and so shares a request with the others.
    private static readonly OrderRequest PricedClose = Ioc() with { Side = Side.Sell, ReduceOnly = true };

    [Fact]
    public void A_close_that_was_signed_again_behind_a_stalled_disk_is_not_called_failed_after_a_crash()
    {
        using var bot = new Bot();
        var disk = bot.HoldCommits();
        var close = bot.Connector.Place([Limit(), PricedClose])[1];
        bot.Rig.Pass(2.6);
        Assert.Equal("Created", bot.Story(close));
        var sent = bot.Venue.Requests.Single(request => request.Sends.Count > 0).Tickets.Single().WireId;

        bot.HoldCommits();
        disk.SetResult();
        bot.Rig.Run();
        bot.Crash();
        bot.Venue.OnSettle = orders => Task.FromResult<IReadOnlyList<OrderReport>>([.. orders.Select(order => order.Ticket!.WireId == sent ? Open(sent) : NeverArrived(order.Ticket.WireId))]);
        bot.Start();
        bot.Rig.Pass(5);

        Assert.DoesNotContain("Failed", bot.Story(close), StringComparison.Ordinal);
    }

    [Fact]
    public void A_close_that_is_signed_again_goes_out_when_the_disk_has_filled_meanwhile()
    {
        using var bot = new Bot();
        var disk = bot.HoldCommits();
        var ids = bot.Connector.Place([Limit(), PricedClose]);
        bot.Rig.Run();
        bot.Connector.Cancel(ids[0]);
        bot.Journal.BeforeCommit = () => throw new IOException("The disk is full.");
        disk.SetResult();
        bot.Rig.Pass(1);

        Assert.Equal("Created", bot.Story(ids[1]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_close_goes_out_when_its_neighbour_is_cancelled_and_the_disk_fills_during_its_own_commit(bool isNeighbourAnExit)
    {
        using var bot = new Bot();
        var first = bot.HoldCommits();
        var ids = bot.Connector.Place([isNeighbourAnExit ? PricedClose : Limit(), PricedClose]);
        bot.Rig.Run();
        var last = isNeighbourAnExit ? first : bot.HoldCommits();
        if (last != first)
        {
            first.SetResult();
            bot.Rig.Run();
        }

        bot.Connector.Cancel(ids[0]);
        bot.Journal.BeforeCommit = () => throw new IOException("The disk is full.");
        last.SetResult();
        bot.Rig.Pass(1);

        Assert.Equal("Created", bot.Story(ids[1]));
    }

    [Fact]
    public void A_stop_stays_behind_its_entry_when_it_falls_into_a_request_of_its_own()
    {
        using var rig = new Rig(options => options.MaxRequestsInFlight = 1);
        rig.HoldReply();
        rig.Place(Sell());

        var ids = rig.Connector.Place([Limit(), Limit(), Limit(), Protection()]);
        rig.Run();

        Assert.Equal((OrderState.PendingCreate, OrderState.PendingCreate), (rig.Order(ids[0]).State, rig.Order(ids[3]).State));
    }

    [Fact]
    public void A_close_does_not_wait_for_a_slot_because_its_list_is_split()
    {
        var venue = new ScriptedVenue { FavoursPostOnly = true, Positions = { Holding(1).Positions[0] } };
        using var rig = new Rig(venue: venue);
        var accept = venue.OnSend;
        venue.OnSend = request => request.Orders.Any(order => order.ReduceOnly) ? accept(request) : ScriptedVenue.Never<SendResult>();
        for (var count = 0; count < 15; count++)
        {
            rig.Place(Limit());
        }

        var close = rig.Connector.Place([Limit() with { Type = OrderType.PostOnly }, Limit(), PricedClose])[2];
        rig.Pass(6);

        Assert.Equal("Created", rig.Story(close));
    }

    [Fact]
    public void A_close_does_not_fail_with_an_ordinary_order_that_the_venue_cannot_prepare()
    {
        using var rig = new Rig(venue: Holding(1));
        var calls = 0;
        rig.Venue.OnPrepare = () => ++calls == 1 ? throw new IOException("The leverage of kPEPE-USD could not be read.") : Task.CompletedTask;

        var close = rig.Connector.Place([Limit(1000) with { TradingPair = "kPEPE-USD" }, PricedClose])[1];
        rig.Pass(5);

        Assert.Equal("Created", rig.Story(close));
    }

    [Fact]
    public void A_close_leaves_a_batch_that_has_to_wait_but_a_stop_stays_behind_its_entry()
    {
        using var rig = new Rig(options => options.MaxRequestsInFlight = 1);
        rig.HoldReply();
        rig.Place(Limit());

        var ids = rig.Connector.Place([Sell(), Close(), Limit(), Protection()]);
        rig.Run();

        Assert.Equal([OrderState.PendingCreate, OrderState.PendingSubmit, OrderState.PendingCreate, OrderState.PendingCreate], ids.Select(id => rig.Order(id).State));
    }

    [Fact]
    public void A_stop_for_a_position_that_is_open_waits_for_no_entry()
    {
        using var rig = new Rig(options => options.MaxRequestsInFlight = 1, Holding(1));
        rig.HoldReply();
        rig.Place(Limit());

        var stop = rig.Connector.Place([Limit(), Protection()])[1];
        rig.Run();

        Assert.Equal(OrderState.PendingSubmit, rig.Order(stop).State);
    }

    [Fact]
    public void A_stop_does_not_go_stale_while_another_order_of_its_batch_waits_for_a_price()
    {
        using var rig = new Rig(venue: new ScriptedVenue { OnBook = ScriptedVenue.Never<OrderBook> });

        var ids = rig.Connector.Place([Market(), Protection()]);
        rig.Pass(1.1);

        Assert.Equal(["Failed NoMarketPrice", "Created"], ids.Select(rig.Story));
    }

    [Fact]
    public void A_stop_does_not_wait_for_the_price_of_a_close_beside_it()
    {
        using var rig = new Rig(venue: new ScriptedVenue { OnBook = ScriptedVenue.Never<OrderBook> });

        var stop = rig.Connector.Place([Close(), Protection()])[1];
        rig.Run();

        Assert.Equal("Created", rig.Story(stop));
    }
}
