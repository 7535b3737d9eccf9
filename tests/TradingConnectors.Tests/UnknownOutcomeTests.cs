using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class UnknownOutcomeTests
{
    [Fact]
    public void A_closing_order_whose_submit_ends_in_an_error_is_looked_up_and_closes_the_position_once()
    {
        var venue = new ScriptedVenue { Positions = { new Position { TradingPair = Pair, Amount = -1, EntryPrice = 3100 } } };
        using var rig = new Rig(venue: venue);
        venue.Fills.Add(Fill("t1", 1));
        venue.OnSend = _ => throw new IOException("Connection reset.");
        venue.OnSettle = _ => Task.FromResult<IReadOnlyList<OrderReport>>([Status(ReportedStatus.Filled)]);

        var id = rig.Connector.Buy(Pair, 1);
        rig.Pass(10);

        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
        Assert.Contains("Connection reset.", rig.Single<OrderUnconfirmed>().Message);
        Assert.Single(venue.Requests);
        Assert.Equal(0, rig.Connector.GetPosition(Pair).Amount);
    }

    [Fact]
    public void An_attempt_times_out_after_five_seconds_and_the_order_stays_unconfirmed_however_long_nothing_is_known()
    {
        using var rig = new Rig();
        rig.HoldReply();
        rig.Venue.OnSettle = _ => throw new IOException("Still down.");

        var id = rig.Place(Limit());
        rig.Pass(4.9);
        Assert.False(rig.Order(id).IsUnconfirmed);
        rig.Pass(0.1);
        Assert.True(rig.Order(id).IsUnconfirmed);
        rig.Pass(600);

        var request = Assert.Single(rig.Venue.Requests);
        Assert.Equal([false, true, true], request.Sends.Select(send => send.InDoubt));
        Assert.InRange(request.Settles, 100, 130);
        Assert.Equal(("", OrderState.PendingSubmit), (rig.Story(id), rig.Order(id).State));
        Assert.Contains("no answer came within 5 s", rig.Single<OrderUnconfirmed>().Message);

        rig.Stream(Open());
        Assert.Equal(("Created", false), (rig.Story(id), rig.Order(id).IsUnconfirmed));
        Assert.True(request.IsReleased);
    }

    [Fact]
    public void Resends_back_off_with_jitter()
    {
        using var rig = new Rig(options => (options.MaxAttempts, options.RetryDelay) = (4, TimeSpan.FromSeconds(1)));
        rig.Answer(SendResult.Unanswered("HTTP 503."));

        for (var order = 0; order < 10; order++)
        {
            rig.Place(Limit());
        }

        rig.Pass(30);

        double Pause(ScriptedVenue.Request request, int after) => (request.Sends[after + 1].At - request.Sends[after].At).TotalSeconds;
        Assert.True(rig.Venue.Requests.Select(request => Pause(request, 0)).Distinct().Count() > 3);
        Assert.True(rig.Venue.Requests.Average(request => Pause(request, 2)) > 2 * rig.Venue.Requests.Average(request => Pause(request, 0)));
    }

    [Fact]
    public void A_refusal_of_the_first_copy_fails_the_order()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Refused(new Refusal(EndReason.Unauthorized, "Who are you?")));

        var id = rig.Place(Limit());
        rig.Pass(10);

        Assert.Equal("Failed Unauthorized", rig.Story(id));
        Assert.Single(rig.Venue.Requests[0].Sends);
    }

    [Fact]
    public void A_refusal_of_a_resend_says_nothing_about_the_first_copy()
    {
        using var rig = new Rig();
        rig.Venue.OnSend = request => Task.FromResult(
            request.Sends.Count == 1 ? SendResult.Unanswered("HTTP 502.") : SendResult.Refused(new Refusal(EndReason.RateLimited, "Slow down.")));

        var id = rig.Place(Limit());
        rig.Pass(20);

        Assert.Equal(("", true), (rig.Story(id), rig.Order(id).IsUnconfirmed));
        Assert.Equal(2, rig.Venue.Requests[0].Sends.Count);
    }

    [Fact]
    public void A_refusal_does_not_fail_a_batch_that_the_stream_has_shown_to_run()
    {
        using var rig = new Rig();
        var reply = rig.HoldReply();
        var ids = rig.Connector.Place([Limit(), Limit()]);
        rig.Run();

        rig.Stream(Open("w1"));
        reply.SetResult(SendResult.Refused(new Refusal(EndReason.Exchange, "A proxy's second copy was refused.")));
        rig.Run();

        Assert.Equal(["Created", ""], ids.Select(rig.Story));
        Assert.True(rig.Order(ids[1]).IsUnconfirmed);
    }

    [Fact]
    public void An_unconfirmed_order_fails_only_when_the_venue_has_shut_it_out()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Spent("Duplicate nonce."));
        var id = rig.Place(Limit());
        rig.Pass(10);
        Assert.Equal("", rig.Story(id));

        rig.Venue.OnSettle = _ => Task.FromResult<IReadOnlyList<OrderReport>>([NeverArrived()]);
        rig.Pass(5);

        Assert.Equal("Failed NeverArrived", rig.Story(id));
        Assert.Single(rig.Venue.Requests[0].Sends);
    }

    [Theory]
    [InlineData(EndReason.NeverArrived)]
    [InlineData(EndReason.Expired)]
    public void A_verdict_of_absence_that_the_stream_has_overtaken_changes_nothing(EndReason reason)
    {
        using var rig = new Rig();
        var verdict = new TaskCompletionSource<IReadOnlyList<OrderReport>>();
        rig.Answer(SendResult.Spent("Duplicate nonce."));
        rig.Venue.OnSettle = _ => verdict.Task;
        var id = rig.Place(Limit());

        rig.Stream(Open());
        verdict.SetResult([NeverArrived() with { Reason = reason }]);
        rig.Run();

        Assert.Equal(("Created", OrderState.Open), (rig.Story(id), rig.Order(id).State));
    }

    [Fact]
    public void An_order_wrongly_declared_absent_is_adopted_when_it_shows()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Answered([NeverArrived()]));
        var id = rig.Place(Limit());

        rig.Stream(Open() with { Terms = Limit() });

        Assert.Equal("Failed NeverArrived", rig.Story(id));
        Assert.True(Assert.Single(rig.Connector.OpenOrders).IsExternal);
    }

    [Fact]
    public void An_order_wrongly_settled_as_absent_is_adopted_whatever_reason_the_venue_gave()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Spent("Action already expired."));
        rig.Venue.OnSettle = _ => Task.FromResult<IReadOnlyList<OrderReport>>([NeverArrived() with { Reason = EndReason.Expired }]);
        var id = rig.Place(Limit());

        rig.Stream(Open() with { Terms = Limit() });

        Assert.Equal("Failed Expired", rig.Story(id));
        Assert.True(Assert.Single(rig.Connector.OpenOrders).IsExternal);
    }

    [Fact]
    public void An_order_that_the_stream_confirms_is_not_resent()
    {
        using var rig = new Rig();
        rig.HoldReply();
        var id = rig.Place(Limit());

        rig.Stream(Open());
        rig.Pass(20);

        Assert.Single(rig.Venue.Requests[0].Sends);
        Assert.Empty(rig.Events.OfType<OrderUnconfirmed>());
        Assert.Equal("Created", rig.Story(id));
    }

    [Fact]
    public void Admission_by_a_node_is_not_creation_and_silence_after_it_is_settled()
    {
        using var rig = new Rig(venue: new ScriptedVenue { KnowsIdsBeforehand = true });
        rig.Answer(SendResult.Answered([]));
        rig.Venue.OnSettle = _ => Task.FromResult<IReadOnlyList<OrderReport>>([Status(ReportedStatus.Rejected, "w2") with { Reason = EndReason.InsufficientFunds }]);

        var ids = new[] { rig.Place(Limit()), rig.Place(Limit()) };
        rig.Pass(1);
        Assert.Equal(["", ""], ids.Select(rig.Story));
        rig.Stream(Open() with { WireId = null });
        rig.Pass(5);

        Assert.Equal(["Created", "Failed InsufficientFunds"], ids.Select(rig.Story));
        Assert.Equal([0, 1], rig.Venue.Requests.Select(request => request.Settles));
    }

    [Fact]
    public void A_resting_order_that_queries_cannot_find_stays_tracked_and_unconfirmed_and_is_asked_about()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());

        rig.Pass(180);

        Assert.True(rig.Venue.LookUps > 5);
        Assert.Equal(("Created", OrderState.Open, true), (rig.Story(id), rig.Order(id).State, rig.Order(id).IsUnconfirmed));
        Assert.Empty(rig.Venue.Cancels);

        rig.Venue.OnLookUp = _ => Open();
        rig.Pass(16);
        Assert.False(rig.Order(id).IsUnconfirmed);
    }

    [Fact]
    public void A_resting_order_whose_cancel_and_queries_go_unanswered_is_neither_cancelled_nor_failed()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OnCancel = _ => ScriptedVenue.Never<CancelReply>();
        rig.Venue.OnLookUp = _ => throw new IOException("No route.");

        rig.Connector.Cancel(id);
        rig.Pass(180);

        Assert.True(rig.Venue.LookUps > 5);
        Assert.True(rig.Venue.Cancels.Count > 5);
        Assert.Equal(("Created", true), (rig.Story(id), rig.Order(id).IsUnconfirmed));

        rig.Venue.Fills.Add(Fill("t1", 1) with { Timestamp = rig.Venue.Time.GetUtcNow() });
        rig.Pass(31);
        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
    }

    [Fact]
    public void An_order_that_was_shown_with_an_unknown_status_cannot_fail_as_absent()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Spent("Duplicate nonce."));
        var id = rig.Place(Limit());

        rig.Stream(Status(ReportedStatus.Unrecognized), NeverArrived());

        Assert.Equal(("", true), (rig.Story(id), rig.Order(id).IsUnconfirmed));
    }

    [Fact]
    public void A_look_up_that_shows_another_order_confirms_nothing()
    {
        using var rig = new Rig();
        rig.Venue.OnLookUp = _ => Open() with { ExchangeOrderId = new ExchangeOrderId("twin") };
        var id = rig.Place(Limit());

        rig.Pass(30);

        Assert.True(rig.Order(id).IsUnconfirmed);
    }
}
