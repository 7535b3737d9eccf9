using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class CancelTests
{
    [Fact]
    public void A_cancel_before_sending_fails_that_order_and_spares_its_batch()
    {
        using var rig = new Rig();

        var ids = rig.Connector.Place([Limit(1), Limit(2)]);
        Assert.True(rig.Connector.Cancel(ids[0]));
        rig.Run();

        Assert.Equal(["Failed CancelledBeforeSending", "Created"], ids.Select(rig.Story));
        Assert.Equal(2, Assert.Single(Assert.Single(rig.Venue.Requests).Orders).Amount);
        Assert.Empty(rig.Venue.Cancels);
    }

    [Fact]
    public void A_cancel_during_signing_keeps_that_order_off_the_wire()
    {
        using var rig = new Rig();
        var signing = new TaskCompletionSource();
        rig.Venue.OnPrepare = () => signing.Task;
        var ids = rig.Connector.Place([Limit(1), Limit(2)]);
        rig.Run();

        rig.Connector.Cancel(ids[0]);
        signing.SetResult();
        rig.Run();

        Assert.Equal(["Failed CancelledBeforeSending", "Created"], ids.Select(rig.Story));
        Assert.Equal([(2, 0, true), (1, 1, true)], rig.Venue.Requests.Select(request => (request.Orders.Count, request.Sends.Count, request.IsReleased)));
    }

    [Fact]
    public void A_cancel_that_overtakes_its_order_is_sent_again_once_the_order_is_acknowledged()
    {
        using var rig = new Rig();
        var reply = rig.HoldReply();
        rig.Venue.OnCancel = order => Task.FromResult(order.Order.ExchangeOrderId is null ? CancelReply.NotFound : CancelReply.Accepted);
        var id = rig.Place(Limit());

        var cancel = rig.Connector.CancelAsync(id);
        rig.Run();
        Assert.Equal((OrderState.PendingCancel, 1, false), (rig.Order(id).State, rig.Venue.Cancels.Count, cancel.IsCompleted));
        reply.SetResult(SendResult.Answered([Open()]));

        Assert.Equal(CancelOutcome.Acknowledged, rig.Finish(cancel).Outcome);
        Assert.Equal(("Created", OrderState.PendingCancel), (rig.Story(id), rig.Order(id).State));
        rig.Stream(Cancelled(remaining: 1));
        Assert.Equal("Created, Cancelled 0 CancelRequested", rig.Story(id));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 1)]
    public void An_unanswered_batch_is_resent_unless_all_of_it_is_cancelled(int cancelled, int sends)
    {
        using var rig = new Rig();
        rig.HoldReply();
        var ids = rig.Connector.Place([Limit(), Limit()]);
        rig.Run();

        ids.Take(cancelled).ToList().ForEach(id => rig.Connector.Cancel(id));
        rig.Pass(20);

        Assert.Equal(sends, rig.Venue.Requests[0].Sends.Count);
    }

    [Fact]
    public void An_order_that_fills_just_before_its_cancel_ends_as_filled()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OnCancel = _ => Task.FromResult(CancelReply.NotFound);

        var cancel = rig.Connector.CancelAsync(id);
        rig.Pass(20);
        Assert.Equal("Created", rig.Story(id));
        rig.Stream(Fill("t1", 1));

        Assert.Equal(CancelOutcome.Filled, rig.Finish(cancel).Outcome);
        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
    }

    [Fact]
    public void An_accepted_cancel_ends_nothing_and_is_repeated_until_the_order_ends()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OnLookUp = _ => Open();

        var toTheEnd = rig.Connector.CancelAsync(id, new CancelOptions { WaitForEnd = true }, CancellationToken.None);
        rig.Connector.Cancel(id);
        rig.Pass(25);
        Assert.Equal((OrderState.PendingCancel, 3, false), (rig.Order(id).State, rig.Venue.Cancels.Count, toTheEnd.IsCompleted));
        rig.Stream(Cancelled(remaining: 1));
        rig.Pass(60);

        Assert.Equal(CancelOutcome.Cancelled, rig.Finish(toTheEnd).Outcome);
        Assert.Equal(3, rig.Venue.Cancels.Count);
    }

    [Fact]
    public void A_refused_cancel_is_an_event_and_is_still_repeated()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OnCancel = _ => Task.FromResult(CancelReply.Refused("Too many requests."));

        var result = rig.Finish(rig.Connector.CancelAsync(id));
        rig.Pass(10);

        Assert.Equal((CancelOutcome.Refused, "Too many requests."), (result.Outcome, result.Message));
        Assert.Equal("Too many requests.", rig.Single<OrderCancelRefused>().Message);
        Assert.Equal(4, rig.Venue.Cancels.Count);
    }

    [Fact]
    public void Cancel_all_gives_each_order_its_own_result_when_time_runs_out()
    {
        using var rig = new Rig();
        var ids = rig.Connector.Place([Limit(), Limit(), Limit(), Limit()]);
        rig.Run();
        rig.Venue.OnCancel = order => order.Ticket!.WireId == "w4" ? ScriptedVenue.Never<CancelReply>() : Task.FromResult(CancelReply.Accepted);

        var all = rig.Connector.CancelAllAsync(new CancelAllOptions { Timeout = TimeSpan.FromSeconds(2) }, CancellationToken.None);
        rig.Run();
        rig.Stream(Cancelled(remaining: 1, "w1"), Fill("t1", 1, "w2"));
        rig.Pass(2);

        Assert.Equal(
            ids.Zip([CancelOutcome.Cancelled, CancelOutcome.Filled, CancelOutcome.Acknowledged, CancelOutcome.Pending]),
            rig.Finish(all).Select(result => (result.ClientOrderId, result.Outcome)));
        Assert.Equal([3, 1], rig.Venue.Cancels.Select(batch => batch.Count));
    }

    [Fact]
    public void Cancel_all_can_keep_to_one_pair()
    {
        using var rig = new Rig();
        rig.Place(Limit());
        var pepe = rig.Place(Limit(10_000) with { TradingPair = "kPEPE-USD", Price = 0.01m });

        var results = rig.Finish(rig.Connector.CancelAllAsync(new CancelAllOptions { TradingPair = "KPEPE-USD" }, CancellationToken.None));

        Assert.Equal(pepe, Assert.Single(results).ClientOrderId);
    }

    [Fact]
    public void Cancelling_an_unknown_id_says_so()
    {
        using var rig = new Rig();
        var id = new ClientOrderId("nobody");

        Assert.False(rig.Connector.Cancel(id));
        Assert.Equal(CancelOutcome.UnknownOrder, rig.Finish(rig.Connector.CancelAsync(id)).Outcome);
    }

    [Fact]
    public void A_cancel_does_not_wait_behind_stuck_orders()
    {
        using var rig = new Rig(options => options.MaxRequestsInFlight = 1);
        var resting = rig.Place(Limit());
        rig.HoldReply();
        rig.Place(Limit());
        rig.Place(Limit());

        Assert.Equal(CancelOutcome.Acknowledged, rig.Finish(rig.Connector.CancelAsync(resting)).Outcome);
    }

    [Fact]
    public void Where_the_exchange_has_no_expiry_the_connector_cancels_when_the_lifetime_has_passed()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit() with { Lifetime = TimeSpan.FromSeconds(3) });

        rig.Pass(2.9);
        Assert.Empty(rig.Venue.Cancels);
        rig.Pass(0.1);
        Assert.Single(rig.Venue.Cancels);
        rig.Stream(Cancelled(remaining: 1));

        Assert.Equal("Created, Cancelled 0 Expired", rig.Story(id));
    }

    [Fact]
    public void Where_the_exchange_expires_orders_the_clock_alone_ends_nothing()
    {
        using var rig = new Rig(venue: new ScriptedVenue { HasOwnExpiry = true, OnLookUp = _ => Open() });
        var id = rig.Place(Limit() with { Lifetime = TimeSpan.FromSeconds(3) });

        rig.Pass(10);
        Assert.Equal((OrderState.Open, 0), (rig.Order(id).State, rig.Venue.Cancels.Count));
        rig.Venue.OnLookUp = _ => Cancelled(remaining: 1) with { Reason = EndReason.Expired };
        rig.Pass(10);

        Assert.Equal("Created, Cancelled 0 Expired", rig.Story(id));
    }

    [Theory]
    [InlineData("reconnect")]
    [InlineData("cancel all")]
    [InlineData("stop")]
    public void A_cancel_in_back_off_goes_out_at_once_when_it_matters(string occasion)
    {
        using var rig = new Rig();
        rig.Venue.OnCancel = _ => throw new IOException("No route.");
        rig.Connector.Cancel(rig.Place(Limit()));
        rig.Pass(16);
        var before = rig.Venue.Cancels.Count;

        Action happen = occasion switch
        {
            "reconnect" => rig.Venue.Feed.StreamRestored,
            "cancel all" => () => rig.Connector.CancelAllAsync(),
            _ => () => rig.Connector.StopAsync(CancellationToken.None),
        };
        happen();
        rig.Run();

        Assert.Equal(before + 1, rig.Venue.Cancels.Count);
    }
}
