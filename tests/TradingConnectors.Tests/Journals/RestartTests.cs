using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class RestartTests : IDisposable
{
    private readonly Bot _bot = new();

    public void Dispose() => _bot.Dispose();

    [Fact]
    public void F05_A_trade_that_comes_again_after_a_restart_is_not_raised_or_counted_again()
    {
        var id = Rest(Limit());
        var fill = _bot.Trade("t1", 0.4m);
        _bot.Rig.Stream(fill);

        _bot.Restart();
        _bot.Rig.Stream(fill);

        Assert.Equal(("Created, Filled 0.4", 0.4m), (_bot.Story(id), _bot.Connector.GetPosition(Pair).Amount));
        Assert.Single(_bot.Events.OfType<PositionChanged>());
    }

    [Fact]
    public void F24_A_cancel_that_failed_during_shutdown_goes_out_after_the_restart()
    {
        var id = Rest(Limit());
        _bot.Venue.OnCancel = _ => throw new IOException("The network is down.");
        var stop = _bot.Connector.StopAsync(CancellationToken.None);
        _bot.Rig.Pass(31);
        Assert.Single(_bot.Rig.Finish(stop));

        _bot.Restart();

        Assert.Equal(OrderState.PendingCancel, _bot.Rig.Order(id).State);
        Assert.Equal("w1", Assert.Single(Assert.Single(_bot.Venue.Cancels)).Ticket!.WireId);
        _bot.Rig.Stream(Cancelled(remaining: 1));
        Assert.Equal("Created, Cancelled 0 CancelRequested", _bot.Story(id));
    }

    [Fact]
    public void A_restart_that_is_given_up_during_its_recovery_is_no_clean_stop()
    {
        Rest(Limit());
        _bot.Rig.HoldReply();
        _bot.Rig.Place(Limit());
        _bot.Crash();
        using var giveUp = new CancellationTokenSource();
        var start = _bot.Connector.StartAsync(giveUp.Token);
        _bot.Rig.Pass(10);
        Assert.False(start.IsCompleted);

        giveUp.Cancel();

        Assert.ThrowsAny<OperationCanceledException>(() => _bot.Rig.Finish(start));
        Assert.Equal((true, false), (_bot.Venue.IsClosed, _bot.Venue.WasStoppedCleanly));
    }

    [Fact]
    public void Every_kind_of_order_comes_back_as_it_was()
    {
        var exit = Stop() with { Side = Side.Sell, ReduceOnly = true, Trigger = OrderTrigger.StopLoss(2900) };
        var entry = _bot.Connector.PlaceWithExits(Limit() with { Tag = "é\u001b\"" }, [exit])[0];
        _bot.Connector.Place([Twap(), Stop(), Limit() with { Lifetime = TimeSpan.FromHours(1), Term = OrderTerm.LongTerm, ClientOrderId = new("mine") }]);
        _bot.Rig.Pass(0.1);
        _bot.Rig.Stream(_bot.Trade("t1", 0.25m, "w3"), Open("w4") with { IsTriggered = true }, Stranger(2, 2));
        _bot.Venue.OpenOrders.AddRange([.. Enumerable.Range(1, 5).Select(number => Open($"w{number}")), Stranger(2, 2)]);
        var before = _bot.Connector.OpenOrders;

        _bot.Restart();

        Assert.Equal(before, _bot.Connector.OpenOrders);
        Assert.Throws<ArgumentException>(() => _bot.Connector.Place(Limit() with { ClientOrderId = new("mine") }));
        _bot.Connector.Modify(entry, 2, 2900);
        _bot.Rig.Pass(1.5);
        Assert.Contains("its exits", _bot.Rig.Single<OrderModifyRefused>().Message, StringComparison.Ordinal);
        Assert.Equal("w4", Assert.Single(Assert.Single(_bot.Venue.Cancels)).Ticket!.WireId);
    }

    [Theory]
    [InlineData(20, 39)]
    [InlineData(600, 0)]
    public void A_lifetime_runs_on_while_the_process_is_down(int down, int left)
    {
        var id = Rest(Limit() with { Lifetime = TimeSpan.FromSeconds(60) });

        _bot.Restart(down);
        _bot.Rig.Pass(left);
        Assert.Empty(_bot.Venue.Cancels);
        _bot.Rig.Pass(1.5);
        Assert.Single(_bot.Venue.Cancels);

        _bot.Restart();
        _bot.Rig.Stream(Cancelled(remaining: 1));
        Assert.Equal("Created, Cancelled 0 Expired", _bot.Story(id));
    }

    [Fact]
    public void An_order_that_never_left_fails()
    {
        _bot.Venue.OnPrepare = ScriptedVenue.Never<bool>;
        var id = _bot.Rig.Place(Limit());

        _bot.Restart();

        Assert.Equal(("Failed Stopped", 0), (_bot.Story(id), _bot.Venue.Requests.Count));
    }

    [Fact]
    public void No_order_goes_out_beside_a_restored_one_until_that_is_settled()
    {
        _bot.Rig.HoldReply();
        var id = _bot.Rig.Place(Limit());

        _bot.Restart();
        _bot.Rig.Pass(59);
        Assert.Equal((false, true), (_bot.Connector.IsReady, _bot.Rig.Order(id).IsUnconfirmed));
        _bot.Rig.Pass(62);
        _bot.Rig.Finish(_bot.Starting);
        Assert.Equal("Failed NotReady", _bot.Story(_bot.Rig.Place(Limit())));

        _bot.SettleAs(NeverArrived());
        _bot.Rig.Pass(6);
        Assert.Equal((true, "Failed NeverArrived", 0), (_bot.Connector.IsReady, _bot.Story(id), _bot.Venue.Requests.Count));
    }

    [Fact]
    public void The_connector_is_not_ready_while_the_missed_fills_cannot_be_read()
    {
        var id = Rest(Limit());
        _bot.Crash();
        _bot.Trade("t1", 1);
        _bot.Venue.AreFillsUnreadable = true;
        _bot.Start();
        _bot.Rig.Pass(10);
        Assert.False(_bot.Starting.IsCompleted || _bot.Connector.IsReady);

        _bot.Venue.AreFillsUnreadable = false;
        _bot.Rig.Pass(30);

        _bot.Rig.Finish(_bot.Starting);
        Assert.Equal("Created, Filled 1, Completed 1", _bot.Story(id));
        Assert.True(_bot.Events[^1] is ConnectionChanged { IsReady: true });
    }

    [Fact]
    public void A_position_whose_fills_the_exchange_no_longer_shows_is_corrected_before_ready()
    {
        _bot.Crash();
        _bot.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 7, EntryPrice = 3000 });
        _bot.Start();
        Assert.False(_bot.Connector.IsReady);

        _bot.Rig.Pass(6);

        Assert.Equal((true, 7), (_bot.Connector.IsReady, _bot.Connector.GetPosition(Pair).Amount));
    }

    [Fact]
    public void Funding_is_raised_once_whether_it_was_paid_before_or_during_the_downtime()
    {
        _bot.Venue.Funding.AddRange([Payment(1), Payment(61)]);
        _bot.Venue.Feed.Report(Payment(1));
        _bot.Rig.Run();

        _bot.Restart(downSeconds: 3700);
        _bot.Restart();

        Assert.Equal([Start.AddMinutes(1), Start.AddMinutes(61)], _bot.Events.OfType<FundingPaid>().Select(paid => paid.PaidAt));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_fill_that_was_waiting_for_its_owner_finds_it_after_the_restart(bool stopsFirst)
    {
        _bot.Rig.HoldReply();
        var id = _bot.Rig.Place(Limit());
        _bot.Rig.Pass(0.1);
        _bot.Rig.Stream(_bot.Trade("t1", 1));
        var stopping = stopsFirst ? _bot.Connector.StopAsync(new CancellationToken(canceled: true)) : Task.CompletedTask;
        _bot.Rig.Pass(5.1);
        _bot.Rig.Finish(stopping);

        _bot.Crash();
        _bot.SettleAs(Status(ReportedStatus.Filled));
        _bot.Start();

        Assert.Equal(("Created, Filled 1, Completed 1", 1), (_bot.Story(id), _bot.Connector.GetPosition(Pair).Amount));
        Assert.Empty(_bot.Events.OfType<ExternalFill>());
    }

    [Fact]
    public void An_order_that_had_ended_still_waits_for_its_fills()
    {
        var id = Rest(Limit());
        _bot.Rig.Stream(Cancelled(remaining: 0.6m));

        _bot.Restart();
        Assert.Equal("Created", _bot.Story(id));
        _bot.Rig.Stream(_bot.Trade("t1", 0.4m));

        Assert.Equal("Created, Filled 0.4, Cancelled 0.4 CancelRequested", _bot.Story(id));
    }

    [Fact]
    public void A_start_that_fails_leaves_the_restored_orders_alone()
    {
        var id = Rest(Limit());
        _bot.Crash();
        _bot.Venue.OnConnect = () => throw new IOException("No route.");
        _bot.Start();
        _bot.Rig.Pass(8);
        Assert.True(_bot.Starting.IsFaulted);

        _bot.Restart();

        Assert.Equal((OrderState.Open, 0), (_bot.Rig.Order(id).State, _bot.Venue.Cancels.Count));
    }

    [Fact]
    public void Orders_end_with_an_exchange_that_is_gone_and_its_ids_can_come_again()
    {
        var old = Rest(Limit());
        _bot.Rig.Stream(_bot.Trade("t1", 0.4m));
        _bot.Venue.Fills.Clear();
        _bot.Venue.Positions.Clear();
        _bot.Venue.OpenOrders.Clear();
        _bot.Venue.TicketsGiven = 0;

        _bot.Crash(history: "second");
        _bot.Start();
        var id = Rest(Limit());
        _bot.Rig.Stream(_bot.Trade("t1", 1));

        Assert.Equal(("Created, Filled 0.4, Cancelled 0.4 Exchange", "Created, Filled 1, Completed 1"), (_bot.Story(old), _bot.Story(id)));
        Assert.Equal(1, _bot.Connector.GetPosition(Pair).Amount);
    }

    [Fact]
    public void The_state_levels_off_and_a_much_modified_order_outlives_its_forgotten_parts()
    {
        using var bot = new Bot(options => (options.MaxFinishedOrders, options.MaxTradeIds) = (3, 3));
        var id = bot.Rig.Place(Limit(100));
        for (var part = 1; part <= 40; part++)
        {
            bot.Rig.Pass(0.1);
            bot.Rig.Stream(bot.Trade($"t{part}", 1, $"w{part}"));
            bot.Connector.Modify(id, 100, 3000 - part);
            bot.Rig.Run();
            bot.Rig.Stream(Cancelled(remaining: 100 - part, $"w{part}"));
        }

        bot.Venue.OpenOrders.Add(Open("w41"));
        var before = bot.Rig.Order(id);
        bot.Restart();

        Assert.Equal((before, 12), (Assert.Single(bot.Connector.OpenOrders), bot.Journal.StateRows));
        bot.Rig.Stream(Cancelled(remaining: 60, "w41"));
        OrderStories.AssertWhole(bot.Events);
    }

    private ClientOrderId Rest(OrderRequest request)
    {
        var id = _bot.Rig.Place(request);
        _bot.Venue.OpenOrders.Add(Open());
        _bot.Rig.Pass(0.1);
        return id;
    }
}
