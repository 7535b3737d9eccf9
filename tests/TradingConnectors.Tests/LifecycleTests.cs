using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class LifecycleTests
{
    [Fact]
    public void Stopping_fails_unsent_orders_cancels_our_own_and_ends_the_subscriptions()
    {
        using var rig = new Rig(venue: new ScriptedVenue { OpenOrders = { Stranger(amount: 3, remaining: 3) } });
        var resting = rig.Place(Limit());
        var unsent = rig.Connector.Place(Limit());
        using var events = rig.Connector.Subscribe();

        var stop = rig.Connector.StopAsync(CancellationToken.None);
        var late = rig.Place(Limit());
        Assert.False(stop.IsCompleted);
        rig.Stream(Cancelled(remaining: 1));

        Assert.Empty(rig.Finish(stop));
        Assert.Equal(["Created, Cancelled 0 CancelRequested", "Failed Stopped", "Failed Stopped"], new[] { resting, unsent, late }.Select(rig.Story));
        Assert.Equal(resting, Assert.Single(Assert.Single(rig.Venue.Cancels)).Order.ClientOrderId);
        Assert.Equal(3, events.ToBlockingEnumerable(TestContext.Current.CancellationToken).Count());
        Assert.True(rig.Venue.IsClosed);
    }

    [Fact]
    public void Stopping_waits_a_bounded_time_returns_what_is_left_and_sends_nothing_afterwards()
    {
        using var rig = new Rig();
        var resting = rig.Place(Limit());
        rig.HoldReply();
        rig.Venue.OnCancel = _ => throw new IOException("The network is down.");
        var unknown = rig.Place(Limit());
        var end = rig.Connector.WaitForEndAsync(resting, CancellationToken.None);

        var stop = rig.Connector.StopAsync(CancellationToken.None);
        rig.Pass(29.9);
        Assert.False(stop.IsCompleted);
        rig.Pass(0.1);

        Assert.Equal([(resting, true), (unknown, true)], rig.Finish(stop).Select(order => (order.ClientOrderId, order.IsUnconfirmed)));
        Assert.Throws<ConnectorException>(() => rig.Finish(end));
        var calls = Calls();
        Assert.Equal(CancelOutcome.Pending, rig.Finish(rig.Connector.CancelAsync(resting)).Outcome);
        rig.Place(Limit());
        rig.Pass(120);
        Assert.Equal(calls, Calls());
        Assert.Single(rig.Venue.Requests[1].Sends);
        Assert.DoesNotContain(rig.Warnings, warning => warning.Contains("background task"));

        (int, int, int, int) Calls() => (rig.Venue.Requests.Count, rig.Venue.Requests[1].Settles, rig.Venue.Cancels.Count, rig.Venue.LookUps);
    }

    [Theory]
    [InlineData(true, true, true)]
    [InlineData(true, false, false)]
    [InlineData(false, false, true)]
    public void A_stop_is_clean_only_if_the_exchange_took_every_cancel_that_was_wanted(bool cancelOnStop, bool isReachable, bool isClean)
    {
        using var rig = new Rig(options => options.CancelOnStop = cancelOnStop);
        rig.Place(Limit());
        rig.Venue.OnCancel = _ => isReachable ? Task.FromResult(CancelReply.Accepted) : throw new IOException("The network is down.");

        var stop = rig.Connector.StopAsync(CancellationToken.None);
        rig.Pass(31);

        Assert.Equal((1, isClean), (rig.Finish(stop).Count, rig.Venue.WasStoppedCleanly));
    }

    [Fact]
    public void A_stop_that_is_given_up_before_its_cancels_leave_is_not_clean()
    {
        using var rig = new Rig();
        rig.Place(Limit());
        rig.Venue.OnCancel = _ => new TaskCompletionSource<CancelReply>().Task;

        var stopping = rig.Connector.StopAsync(new CancellationToken(canceled: true));
        rig.Pass(5.1);
        rig.Finish(stopping);

        Assert.Equal((true, false), (rig.Venue.IsClosed, rig.Venue.WasStoppedCleanly));
    }

    [Fact]
    public void Without_cancel_on_stop_resting_orders_stay_and_are_returned_once_confirmed()
    {
        using var rig = new Rig(options => options.CancelOnStop = false);
        rig.HoldReply();
        var id = rig.Place(Limit());

        var stop = rig.Connector.StopAsync(CancellationToken.None);
        rig.Pass(6);
        Assert.False(stop.IsCompleted);
        rig.Stream(Open());

        var left = Assert.Single(rig.Finish(stop));
        Assert.Equal((id, OrderState.Open), (left.ClientOrderId, left.State));
        Assert.Empty(rig.Venue.Cancels);
    }

    [Fact]
    public void A_fill_still_held_at_the_stop_is_reported()
    {
        using var rig = new Rig();
        rig.HoldReply();
        rig.Place(Limit());
        rig.Stream(Fill("t1", 1));

        var stopping = rig.Connector.StopAsync(new CancellationToken(canceled: true));
        rig.Pass(5.1);
        rig.Finish(stopping);

        Assert.Equal("t1", rig.Single<ExternalFill>().TradeId);
    }

    [Fact]
    public void A_start_that_cannot_connect_names_the_cause_and_closes_the_venue()
    {
        using var rig = new Rig(start: false);
        rig.Venue.OnConnect = ScriptedVenue.Never<bool>;

        var start = rig.Connector.StartAsync(CancellationToken.None);
        rig.Pass(140);

        Assert.Equal("Could not start on scripted: no answer came within 15 s.", Assert.Throws<ConnectorException>(() => rig.Finish(start)).Message);
        Assert.True(rig.Venue.IsClosed);
        Assert.Throws<InvalidOperationException>(() => rig.Finish(rig.Connector.StartAsync(CancellationToken.None)));
    }

    [Fact]
    public void A_start_can_be_given_up()
    {
        using var rig = new Rig(start: false);
        using var giveUp = new CancellationTokenSource();
        rig.Venue.OnConnect = ScriptedVenue.Never<bool>;
        var start = rig.Connector.StartAsync(giveUp.Token);
        rig.Run();

        giveUp.Cancel();

        Assert.ThrowsAny<OperationCanceledException>(() => rig.Finish(start));
        Assert.True(rig.Venue.IsClosed);
    }

    [Fact]
    public void Watching_an_unknown_pair_stops_the_start_with_its_name()
    {
        var error = Assert.Throws<ConnectorException>(() => new Rig(options => options.TradingPairs = ["ETHUSD"]));

        Assert.Contains("no pair 'ETHUSD'. Did you mean ETH-USD?", error.Message);
    }

    [Fact]
    public void A_bad_option_or_a_shared_venue_is_refused_by_name()
    {
        var venue = new ScriptedVenue();

        var error = Assert.Throws<ArgumentException>(() => new Connector(venue, new ConnectorOptions { MaxSlippage = 5 }));
        using var rig = new Rig(venue: venue);

        Assert.StartsWith("ConnectorOptions.MaxSlippage must be a fraction", error.Message);
        Assert.Contains("another connector", Assert.Throws<ArgumentException>(() => new Connector(venue)).Message);
    }

    [Fact]
    public void A_book_can_be_watched_later_and_a_slow_reader_gets_the_latest()
    {
        using var rig = new Rig();
        Assert.Null(rig.Connector.GetOrderBook(Pair));
        var first = rig.Finish(rig.Connector.WatchOrderBookAsync("eth-usd", CancellationToken.None));
        var waiting = rig.Connector.WaitForOrderBookChangeAsync(first, CancellationToken.None);
        rig.Run();
        Assert.False(waiting.IsCompleted);

        rig.Venue.Feed.Report(Book(bid: 10, ask: 12));
        var second = rig.Finish(waiting);
        rig.Venue.Feed.Report(Book(bid: 20, ask: 22));
        rig.Venue.Feed.Report(Book(bid: 30, ask: 32));
        var latest = rig.Finish(rig.Connector.WaitForOrderBookChangeAsync(second, CancellationToken.None));

        Assert.Equal([3000, 11, 31], new[] { first, second, latest }.Select(book => book.MidPrice));
    }

    [Fact]
    public void A_venue_can_wait_until_orders_and_cancels_have_had_their_first_attempt()
    {
        using var rig = new Rig();
        var reply = rig.HoldReply();
        rig.Connector.Place(Limit());

        var sent = rig.Venue.Feed.WhenSentAsync(CancellationToken.None);
        rig.Run();
        Assert.False(sent.IsCompleted);
        reply.SetResult(SendResult.Unanswered("HTTP 500."));

        rig.Finish(sent);
    }

    [Fact]
    public void An_unanswered_order_is_not_resent_while_stopping_and_a_later_stop_can_end_the_wait()
    {
        using var rig = new Rig(options => options.CancelOnStop = false);
        rig.HoldReply();
        rig.Place(Limit());

        var first = rig.Connector.StopAsync(CancellationToken.None);
        rig.Pass(20);

        Assert.Single(rig.Finish(rig.Connector.StopAsync(new CancellationToken(canceled: true))));
        Assert.Single(rig.Finish(first));
        Assert.Single(rig.Venue.Requests[0].Sends);
    }

    [Fact]
    public void Stopping_returns_only_once_listeners_have_had_every_event()
    {
        using var rig = new Rig();
        Task stop = Task.CompletedTask;
        var wasStoppedAtCallback = new List<bool>();
        rig.Connector.AddListener(new Callback(() =>
        {
            // While this callback is busy, everything else runs as far as it can.
            rig.Run();
            wasStoppedAtCallback.Add(stop.IsCompleted);
        }));
        rig.Connector.Place([Limit(), Limit()]);

        stop = rig.Connector.StopAsync(CancellationToken.None);
        rig.Finish(stop);

        Assert.Equal([false, false], wasStoppedAtCallback);
    }

    [Fact]
    public void A_logger_that_throws_loses_no_fill_and_stops_no_work()
    {
        using var rig = new Rig { IsLogBroken = true };
        rig.Answer(SendResult.Spent("Duplicate nonce."));
        rig.Venue.OnSettle = _ => throw new IOException("HTTP 500.");
        var id = rig.Place(Limit());
        rig.Venue.Feed.StreamLost("Cut.");

        rig.Venue.OnSettle = _ => Task.FromResult<IReadOnlyList<OrderReport>>([Open()]);
        rig.Venue.Feed.StreamRestored();
        rig.Pass(2);
        rig.Stream(Fill("t1", 1));

        Assert.Equal(("Created, Filled 1, Completed 1", true), (rig.Story(id), rig.Connector.IsReady));
    }

    private sealed class Callback(Action action) : ConnectorListener
    {
        protected override void OnEvent(ConnectorEvent e) => action();
    }

    [Fact]
    public void A_start_that_cannot_connect_quotes_the_last_error_of_the_stream()
    {
        using var rig = new Rig(venue: new ScriptedVenue { OnConnect = ScriptedVenue.Never<bool>, StreamError = "The server answered 403." }, start: false);

        var starting = rig.Connector.StartAsync(CancellationToken.None);
        rig.Pass(130);

        Assert.EndsWith("The stream's last error: The server answered 403.", Assert.Throws<ConnectorException>(() => rig.Finish(starting)).Message, StringComparison.Ordinal);
    }
}
