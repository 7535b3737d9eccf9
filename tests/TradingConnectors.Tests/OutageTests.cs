using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

/// <summary>Recovery has to survive bad answers, and must not use up the exchange's allowance of requests.</summary>
public class OutageTests
{
    [Fact]
    public void Orders_that_wait_for_fills_share_their_reads()
    {
        using var rig = new Rig(options => options.ReconcileInterval = TimeSpan.FromHours(1));
        rig.Venue.AreFillsUnreadable = true;

        for (var order = 1; order <= 60; order++)
        {
            rig.Place(Limit());
            rig.Stream(Status(ReportedStatus.Filled, $"w{order}"));
            rig.Pass(1);
        }

        Assert.InRange(rig.Venue.FillReads, 10, 16);
    }

    [Theory]
    [InlineData(false, 13)]
    [InlineData(true, 7)]
    public void A_run_of_unreadable_messages_does_not_become_a_run_of_passes(bool doPassesFail, int mostReads)
    {
        using var rig = new Rig();
        rig.Venue.AreFillsUnreadable = doPassesFail;

        for (var tick = 0; tick < 600; tick++)
        {
            rig.Venue.Feed.MessageMissed();
            rig.Pass(0.1);
        }

        Assert.InRange(rig.Venue.FillReads, 5, mostReads);
    }

    [Fact]
    public void Unconfirmed_requests_share_one_pace_and_past_their_limit_only_reduce_only_orders_go_out()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Spent("Duplicate nonce."));
        for (var order = 0; order < 100; order++)
        {
            rig.Place(Limit());
        }

        rig.Pass(60);

        Assert.InRange(rig.Venue.Requests.Sum(request => request.Settles), 140, 151);
        Assert.All(rig.Venue.Requests, request => Assert.NotEqual(0, request.Settles));
        Assert.Equal("Failed QueueFull", rig.Story(rig.Place(Limit())));
        Assert.Equal(OrderState.PendingSubmit, rig.Order(rig.Place(Ioc() with { ReduceOnly = true })).State);
    }

    [Fact]
    public void Turns_that_the_stream_made_needless_do_not_delay_a_later_order_in_doubt()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Spent("Duplicate nonce."));
        for (var order = 1; order <= 300; order++)
        {
            rig.Place(Limit());
            rig.Stream(Open($"w{order}"));
        }

        rig.Place(Limit());
        rig.Pass(1);

        Assert.Equal(300, rig.Events.OfType<OrderCreated>().Count());
        Assert.NotEqual(0, rig.Venue.Requests[^1].Settles);
    }

    [Fact]
    public void A_streamed_account_saves_the_read_after_a_fill()
    {
        using var rig = new Rig();
        rig.Venue.OnAccount = () => throw new IOException("This read is not needed.");

        rig.Stream(Fill("t1", 1, "stranger"));
        rig.Venue.Feed.Report(new AccountReport { Timestamp = Start.AddSeconds(1), Balances = [], Positions = [] });
        rig.Pass(5);

        Assert.Empty(rig.Warnings);
    }

    [Fact]
    public void The_connector_is_not_ready_until_the_fills_have_been_read()
    {
        using var rig = new Rig();
        rig.Venue.AreFillsUnreadable = true;

        rig.Venue.Feed.StreamLost("Cut.");
        rig.Venue.Feed.StreamRestored();
        rig.Pass(10);

        Assert.False(rig.Connector.IsReady);
    }

    [Fact]
    public void One_malformed_answer_does_not_end_reconciliation()
    {
        using var rig = new Rig();
        rig.Venue.Balances.Add(new Balance { Asset = null!, Total = 1, Available = 1 });
        rig.Venue.Feed.StreamLost("Cut.");
        rig.Venue.Feed.StreamRestored();
        rig.Run();

        rig.Venue.Balances.RemoveAt(1);
        rig.Pass(2);

        Assert.True(rig.Connector.IsReady);
    }

    [Fact]
    public void One_malformed_answer_does_not_end_the_search_for_fills()
    {
        using var rig = new Rig(options => options.ReconcileInterval = TimeSpan.FromHours(1));
        var id = rig.Place(Limit());
        rig.Venue.Fills.Add(Fill("bad", 1, "stranger") with { TradingPair = null! });
        rig.Stream(Status(ReportedStatus.Filled));
        rig.Pass(2);

        rig.Venue.Fills[0] = Fill("t1", 1);
        rig.Pass(6);

        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
    }
}
