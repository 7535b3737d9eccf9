using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class JournalWritingTests : IDisposable
{
    private readonly Bot _bot = new();

    public void Dispose() => _bot.Dispose();

    [Fact]
    public void A_change_during_the_last_commit_does_not_hold_up_a_cancel_after_the_stop()
    {
        var disk = new TaskCompletionSource();
        _bot.Journal.BeforeCommit = () => (disk = new()).Task;
        _bot.Connector.Place(Limit());
        var stop = _bot.Connector.StopAsync(TestContext.Current.CancellationToken);
        for (var commits = 0; commits < 10 && !stop.IsCompleted; commits++)
        {
            _bot.Rig.Run();
            _ = _bot.Connector.Risk.HaltAsync();
            _bot.Connector.Risk.Resume();
            disk.TrySetResult();
        }

        _bot.Rig.Finish(stop);

        Assert.Empty(_bot.Rig.Finish(_bot.Connector.CancelAllAsync()));
    }

    [Fact]
    public void An_order_is_tracked_at_once_and_sent_only_after_its_commit()
    {
        var disk = _bot.HoldCommits();

        var id = _bot.Rig.Place(Limit());
        Assert.Equal((OrderState.PendingCreate, 0), (_bot.Rig.Order(id).State, _bot.Venue.Requests[0].Sends.Count));

        disk.SetResult();
        _bot.Rig.Run();
        Assert.Equal("Created", _bot.Story(id));
    }

    [Fact]
    public void An_order_that_is_signed_at_once_takes_one_commit_to_leave_and_one_to_be_created()
    {
        var commits = 0;
        _bot.Journal.AfterCommit = () => Task.FromResult(++commits);

        var id = _bot.Rig.Place(Limit());

        Assert.Equal(("Created", 2), (_bot.Story(id), commits));
    }

    [Fact]
    public void An_order_that_waits_for_its_turn_is_journalled_meanwhile()
    {
        using var bot = new Bot(options => options.MaxRequestsInFlight = 1);
        bot.Rig.HoldReply();
        bot.Rig.Place(Limit());
        var waiting = bot.Rig.Place(Limit());

        bot.Crash();
        bot.Start();

        Assert.Equal("Failed Stopped", bot.Story(waiting));
    }

    [Fact]
    public void Events_wait_for_their_commit_and_share_it()
    {
        var id = _bot.Rig.Place(Limit(100));
        var disk = _bot.HoldCommits();
        var commits = 0;
        _bot.Journal.AfterCommit = () => Task.FromResult(++commits);

        Enumerable.Range(1, 50).ToList().ForEach(trade => _bot.Rig.Stream(Fill($"t{trade}", 1)));
        Assert.Equal("Created", _bot.Story(id));

        disk.SetResult();
        _bot.Rig.Run();
        Assert.Equal((50, 2), (_bot.Events.OfType<OrderFilled>().Count(fill => fill.IsJournalled), commits));
    }

    [Fact]
    public void An_order_cancelled_during_its_commit_fails_and_the_rest_of_its_batch_is_journalled_afresh()
    {
        var disk = _bot.HoldCommits();
        var ids = _bot.Connector.Place([Limit(), Limit()]);
        _bot.Rig.Run();
        _bot.Connector.Cancel(ids[0]);
        _bot.Rig.HoldReply();
        disk.SetResult();
        _bot.Rig.Run();
        Assert.Equal([0, 1], _bot.Venue.Requests.Select(request => request.Sends.Count));

        _bot.Crash();
        _bot.SettleAs(Open("w3"));
        _bot.Start();

        Assert.Equal(["Failed CancelledBeforeSending", "Created"], ids.Select(_bot.Story));
    }

    [Fact]
    public void An_order_that_grew_stale_during_its_commit_is_not_sent()
    {
        var disk = _bot.HoldCommits();
        var id = _bot.Rig.Place(Limit());

        _bot.Rig.Pass(6);
        disk.SetResult();
        _bot.Rig.Run();

        Assert.Equal(("Failed QueuedTooLong", 0), (_bot.Story(id), _bot.Venue.Requests[0].Sends.Count));
    }

    [Fact]
    public void A_ticket_is_saved_again_only_if_it_has_changed()
    {
        var accept = _bot.Venue.OnSend;
        _bot.Venue.OnSend = request =>
        {
            ((ScriptedVenue.Ticket)request.Tickets[1]).Change("narrowed");
            return accept(request);
        };

        _bot.Connector.Place([Limit(), Limit()]);
        _bot.Rig.Run();

        Assert.Equal([1, 2], _bot.Venue.Requests[0].Tickets.Cast<ScriptedVenue.Ticket>().Select(ticket => ticket.Saves));
        Assert.Contains("narrowed", _bot.Journal.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cancel_goes_out_before_its_commit_and_its_result_comes_after()
    {
        var id = _bot.Rig.Place(Limit());
        var disk = _bot.HoldCommits();

        var cancel = _bot.Connector.CancelAsync(id);
        _bot.Rig.Run();
        Assert.Equal((1, false), (_bot.Venue.Cancels.Count, cancel.IsCompleted));

        disk.SetResult();
        Assert.Equal(CancelOutcome.Acknowledged, _bot.Rig.Finish(cancel).Outcome);
        _bot.Restart();
        Assert.Single(_bot.Venue.Cancels);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 30)]
    public void The_result_of_a_cancel_does_not_wait_for_a_full_disk_nor_beyond_its_timeout(bool isFull, int seconds)
    {
        var id = _bot.Rig.Place(Limit());
        _bot.Journal.IsFull = true;
        _bot.Journal.BeforeCommit = () => isFull ? Task.CompletedTask : ScriptedVenue.Never<bool>();

        var cancel = _bot.Connector.CancelAsync(id);
        _bot.Rig.Pass(seconds);

        Assert.Equal(CancelOutcome.Acknowledged, _bot.Rig.Finish(cancel).Outcome);
    }

    [Fact]
    public void On_a_full_disk_orders_fail_cancels_go_out_and_fills_are_published_as_not_journalled()
    {
        var resting = _bot.Rig.Place(Limit());
        _bot.Journal.IsFull = true;

        ClientOrderId[] refused = [_bot.Rig.Place(Limit()), _bot.Rig.Place(Limit())];
        _bot.Connector.Modify(resting, 2, 2900);
        _bot.Connector.Cancel(resting);
        _bot.Rig.Stream(Fill("t1", 0.4m));

        Assert.All(refused, id => Assert.Equal("Failed JournalUnwritable", _bot.Story(id)));
        Assert.EndsWith("The disk is full.", _bot.Rig.Order(refused[1]).EndMessage, StringComparison.Ordinal);
        Assert.Equal(EndReason.JournalUnwritable, _bot.Rig.Single<OrderModifyRefused>().Reason);
        Assert.Equal((1, 1), (_bot.Venue.Requests.Sum(request => request.Sends.Count), _bot.Venue.Cancels.Count));
        Assert.EndsWith("\"journalled\":false}", _bot.Rig.Single<OrderFilled>().ToJson(), StringComparison.Ordinal);
        Assert.Equal(_bot.Events, ReadAll(_bot.Connector.Subscribe(0)), (a, b) => a.ToJson() == b.ToJson());
    }

    [Fact]
    public void When_the_disk_has_room_again_the_journal_catches_up_and_orders_go_out()
    {
        var resting = _bot.Rig.Place(Limit());
        _bot.Journal.IsFull = true;
        _bot.Rig.Pass(0.1);
        _bot.Rig.Stream(_bot.Trade("t1", 1));
        _bot.Rig.Pass(3);

        _bot.Journal.IsFull = false;
        _bot.Rig.Pass(1.1);
        Assert.Equal("Created", _bot.Story(_bot.Rig.Place(Limit())));

        _bot.Journal.Crash();
        using var next = new Rig(options => options.Journal = _bot.Journal, start: false);
        var events = ReadAll(next.Connector.Subscribe(0));
        Assert.Equal((_bot.Events.Count, "Created, Filled 1, Completed 1"), (events.Count, OrderStories.Tell(events, resting)));
        Assert.Equal(1, next.Connector.GetPosition(Pair).Amount);
    }

    [Fact]
    public void Stopping_does_not_wait_for_a_full_disk()
    {
        _bot.Journal.IsFull = true;
        _bot.Rig.Place(Limit());

        Assert.Empty(_bot.Rig.Finish(_bot.Connector.StopAsync(CancellationToken.None)));
    }

    [Fact]
    public void Every_kind_of_event_is_read_back_as_it_was_raised()
    {
        using var bot = new Bot(options => options.Risk.MaxLoss = 10_000);
        var stop = bot.Rig.Place(Stop() with { Tag = "lone \ud800" });
        var limit = bot.Rig.Place(Limit());
        bot.Connector.Modify([new() { ClientOrderId = stop, Amount = 1, Price = 1 }, new() { ClientOrderId = limit, Amount = 2, Price = 2900 }]);
        bot.Rig.Place(Limit(0));
        bot.Rig.Stream(Fill("t1", 1), Fill("t2", 1, "stranger") with { Origin = FillOrigin.Liquidation }, Cancelled(1, "w2"), Status(ReportedStatus.Unrecognized, "w3"));
        bot.Venue.Feed.Report(Payment(1));
        bot.Rig.Mark(3000);
        bot.Venue.Feed.MarketDataLost(Pair, MarketDataKind.Prices);
        bot.Venue.Feed.Report(new AccountReport { Timestamp = Start, Balances = [], Positions = [] });
        bot.Venue.OnCancel = _ => Task.FromResult(CancelReply.Refused("Not now."));
        bot.Connector.Cancel(limit);
        bot.Rig.Run();
        bot.Venue.Feed.Report(Payment(2) with { Amount = -10_000 });
        bot.Rig.Stream(Cancelled(2, "w3"));

        var read = ReadAll(bot.Connector.Subscribe(0));

        var kinds = typeof(ConnectorEvent).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(ConnectorEvent)) && !type.IsAbstract);
        Assert.Empty(kinds.Except(read.Select(e => e.GetType())));
        Assert.Equal(bot.Rig.Events.Select(e => e.ToJson()), read.Select(e => e.ToJson()));
        Assert.Equal(OrdersOf(bot.Rig.Events), OrdersOf(read));

        static IEnumerable<InFlightOrder> OrdersOf(List<ConnectorEvent> events) => events.OfType<OrderEvent>().Select(e => e.Order with { Terms = e.Order.Terms with { Tag = null } });
    }

    [Fact]
    public async Task A_subscriber_resumes_across_pages_and_into_the_live_stream_without_a_gap()
    {
        _bot.Rig.Place(Limit(2000));
        _bot.Rig.Stream([.. Enumerable.Range(1, 1200).Select(trade => Fill($"t{trade}", 1))]);
        await using var resumed = _bot.Connector.Subscribe(afterSequence: 5);
        _bot.Rig.Stream(Fill("last", 800));
        _bot.Rig.Finish(_bot.Connector.StopAsync(CancellationToken.None));

        var events = await resumed.ToListAsync(TestContext.Current.CancellationToken);

        Assert.Equal(_bot.Events.Skip(5).Select(e => e.Sequence), events.Select(e => e.Sequence));
    }

    [Theory]
    [InlineData(0, "no longer holds events 1 to 2: resume after 2")]
    [InlineData(4, "ends at event 3")]
    public void Resuming_outside_the_journal_is_refused(long after, string message)
    {
        _bot.Rig.Place(Limit());
        _bot.Rig.Place(Limit());
        _bot.Journal.DropEventsUpTo(2);

        Assert.Contains(message, Assert.Throws<JournalException>(() => _bot.Connector.Subscribe(after)).Message, StringComparison.Ordinal);
        Assert.Equal(3, Assert.Single(ReadAll(_bot.Connector.Subscribe(2))).Sequence);
    }

    [Theory]
    [InlineData("bob", "belongs to alice on scripted, not to bob on scripted")]
    [InlineData(null, "does not support journals")]
    public void A_journal_is_refused_to_another_account_and_stays_free_for_its_own(string? account, string message)
    {
        _bot.Journal.Crash();

        var refusal = Assert.Throws<JournalException>(() => new Connector(new ScriptedVenue { Account = account }, new ConnectorOptions { Journal = _bot.Journal }));

        Assert.Contains(message, refusal.Message, StringComparison.Ordinal);
        using var own = new Rig(options => options.Journal = _bot.Journal);
    }

    [Fact]
    public void Without_a_journal_events_say_nothing_of_one_and_cannot_be_resumed()
    {
        using var rig = new Rig();

        Assert.DoesNotContain("journalled", rig.Events[0].ToJson(), StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => rig.Connector.Subscribe(0));
    }

    private static List<ConnectorEvent> ReadAll(EventSubscription subscription)
    {
        List<ConnectorEvent> events = [];
        while (subscription.TryRead(out var next))
        {
            events.Add(next);
        }

        return events;
    }
}
