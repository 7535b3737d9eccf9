using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class StoryTests
{
    [Fact]
    public void A_fill_that_comes_before_the_reply_is_held_and_applied_once()
    {
        using var rig = new Rig();
        var reply = rig.HoldReply();
        var id = rig.Place(Limit());

        rig.Stream(Fill("t1", 1), Status(ReportedStatus.Filled) with { WireId = null });
        Assert.Equal("", rig.Story(id));
        reply.SetResult(SendResult.Answered([Open()]));
        rig.Run();
        rig.Stream(Fill("t1", 1));

        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
        Assert.Empty(rig.Events.OfType<ExternalFill>());
    }

    [Fact]
    public void A_fill_that_names_the_wire_id_needs_no_reply()
    {
        using var rig = new Rig();
        rig.HoldReply();
        var id = rig.Place(Limit());

        rig.Stream(Fill("t1", 0.4m) with { WireId = "w1" });

        Assert.Equal(("Created, Filled 0.4", OrderState.PartiallyFilled), (rig.Story(id), rig.Order(id).State));
        Assert.Equal(IdOf("w1"), rig.Single<OrderCreated>().Order.ExchangeOrderId);
    }

    [Fact]
    public void Fills_alone_complete_an_order_and_give_its_average_price()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());

        rig.Stream(Fill("t1", 0.25m) with { Price = 2996 }, Fill("t2", 0.75m));

        Assert.Equal("Created, Filled 0.25, Filled 0.75, Completed 1", rig.Story(id));
        Assert.Equal(2999, rig.Order(id).AveragePrice);
        Assert.Empty(rig.Connector.OpenOrders);
    }

    [Theory]
    [InlineData(OrderType.Limit)]
    [InlineData(OrderType.ImmediateOrCancel)]
    public void Completion_waits_for_late_trades_and_fetches_them(OrderType type)
    {
        using var rig = new Rig(options => options.ReconcileInterval = TimeSpan.FromHours(1));
        var id = rig.Place(Limit(1.44m) with { Type = type });

        rig.Stream(Status(ReportedStatus.Filled));
        rig.Pass(60);
        Assert.Equal("Created", rig.Story(id));
        rig.Venue.Fills.AddRange([Fill("t1", 1), Fill("t2", 0.44m)]);
        rig.Pass(16);

        Assert.Equal("Created, Filled 1, Filled 0.44, Completed 1.44", rig.Story(id));
        Assert.Contains(rig.Warnings, warning => warning.Contains("not shown all of its fills"));
    }

    [Fact]
    public void A_fill_long_behind_the_reads_is_searched_for_from_the_orders_start()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OpenOrders.Add(Open());
        rig.Pass(300);

        rig.Venue.Fills.Add(Fill("t1", 0.4m));
        rig.Stream(Cancelled(remaining: 0.6m));
        rig.Pass(6);

        Assert.Equal("Created, Filled 0.4, Cancelled 0.4 CancelRequested", rig.Story(id));
    }

    [Fact]
    public void An_IOC_reported_as_filled_with_a_smaller_total_ends_cancelled_with_that_total()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Answered([Status(ReportedStatus.Filled) with { ExecutedAmount = 0.4m }]));
        var id = rig.Place(Ioc());

        rig.Stream(Status(ReportedStatus.Filled) with { RemainingAmount = 0 }, Fill("t1", 0.3m));
        Assert.Equal("Created, Filled 0.3", rig.Story(id));
        rig.Stream(Fill("t2", 0.1m));

        Assert.Equal("Created, Filled 0.3, Filled 0.1, Cancelled 0.4 ImmediateOrCancel", rig.Story(id));
    }

    [Fact]
    public void Without_a_stated_total_an_order_closes_only_after_its_fills_were_read()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit() with { ReduceOnly = true });
        rig.Venue.Fills.AddRange([Fill("t1", 0.3m), Fill("t2", 0.1m)]);
        rig.Venue.Lag = TimeSpan.FromSeconds(18);

        rig.Stream(Fill("t1", 0.3m), Status(ReportedStatus.Filled) with { RemainingAmount = 0 });
        rig.Pass(19);
        Assert.False(rig.Order(id).IsDone);
        rig.Pass(5);

        Assert.Equal("Created, Filled 0.3, Filled 0.1, Cancelled 0.4 ReduceOnly", rig.Story(id));
    }

    [Fact]
    public void An_IOC_whose_end_the_stream_dropped_is_looked_up()
    {
        using var rig = new Rig();
        rig.Venue.OnLookUp = _ => Status(ReportedStatus.Cancelled) with { ExecutedAmount = 0, Reason = EndReason.ImmediateOrCancel };

        var id = rig.Place(Ioc());
        rig.Pass(1);

        Assert.Equal("Created, Cancelled 0 ImmediateOrCancel", rig.Story(id));
    }

    [Fact]
    public void A_trade_from_both_the_stream_and_a_poll_is_one_fill_and_one_change_of_position()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OpenOrders.Add(Open());
        rig.Venue.Fills.Add(Fill("t1", 0.4m));
        rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 0.4m, EntryPrice = 3000 });

        rig.Stream(Fill("t1", 0.4m));
        rig.Pass(100);

        Assert.Equal("Created, Filled 0.4", rig.Story(id));
        Assert.Equal(0.4m, rig.Single<PositionChanged>().Position.Amount);
    }

    [Fact]
    public void No_late_or_repeated_status_reopens_or_ends_an_order_again()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());

        rig.Stream(Cancelled(remaining: 1), Open() with { Terms = Limit() }, Status(ReportedStatus.Filled), Cancelled(remaining: 1), Status(ReportedStatus.Rejected));

        Assert.Equal(("Created, Cancelled 0 CancelRequested", OrderState.Cancelled), (rig.Story(id), rig.Order(id).State));
        Assert.Empty(rig.Connector.OpenOrders);
    }

    [Fact]
    public void A_rejection_fails_a_new_order_and_cancels_a_created_one_in_the_exchanges_words()
    {
        using var rig = new Rig();
        var created = rig.Place(Limit());
        rig.HoldReply();
        var fresh = rig.Place(Limit());

        rig.Stream([.. Enumerable.Range(1, 2).Select(n => Status(ReportedStatus.Rejected, $"w{n}") with { Message = "oddlyRejected" })]);

        Assert.Equal(("Created, Cancelled 0 Exchange", "Failed Exchange"), (rig.Story(created), rig.Story(fresh)));
        Assert.Equal(("oddlyRejected", "oddlyRejected"), (rig.Single<OrderCancelled>().Message, rig.Single<OrderFailed>().Message));
    }

    [Fact]
    public void An_unrecognised_status_never_reads_as_an_end_and_earns_a_look_up()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());

        rig.Stream(Status(ReportedStatus.Unrecognized) with { RemainingAmount = 0 });
        Assert.Equal(("Created", true), (rig.Story(id), rig.Order(id).IsUnconfirmed));
        rig.Venue.OnLookUp = _ => Cancelled(remaining: 1);
        rig.Pass(1);

        Assert.Equal("Created, Cancelled 0 CancelRequested", rig.Story(id));
    }

    [Fact]
    public void A_fill_beyond_the_amount_is_reported_with_its_excess_and_a_warning()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit(10));

        rig.Stream(Fill("t1", 7), Fill("t2", 7));

        Assert.Equal([0, 4], rig.Events.OfType<OrderFilled>().Select(fill => fill.ExcessAmount));
        Assert.Contains("executed 14, more than its amount of 10", Assert.Single(rig.Warnings));
        Assert.Equal("Created, Filled 7, Filled 7, Completed 14", rig.Story(id));
    }

    [Fact]
    public void A_fill_revealed_after_the_end_is_still_reported_even_once_the_order_is_forgotten()
    {
        using var rig = new Rig(options => options.MaxFinishedOrders = 1);
        var id = rig.Place(Limit());
        rig.Stream(Cancelled(remaining: 1));
        rig.Pass(120);

        rig.Stream(Fill("t1", 0.1m));
        rig.Place(Limit());
        rig.Stream(Cancelled(remaining: 1, "w2"), Fill("t1", 0.1m), Fill("t2", 0.2m));

        Assert.Equal("Created, Cancelled 0 CancelRequested, Filled 0.1 late", rig.Story(id));
        Assert.Null(rig.Connector.GetOrder(id));
        Assert.Equal("t2", rig.Single<ExternalFill>().TradeId);
        Assert.Equal(0.3m, rig.Connector.GetPosition(Pair).Amount);
    }

    [Fact]
    public void A_failed_order_never_gets_a_fill_but_the_position_does()
    {
        using var rig = new Rig();
        rig.Answer(SendResult.Answered([Status(ReportedStatus.Rejected)]));
        var id = rig.Place(Limit());

        rig.Stream(Fill("t1", 1));

        Assert.Equal(("Failed Exchange", 1m), (rig.Story(id), rig.Single<ExternalFill>().Amount));
        Assert.Equal(1, rig.Connector.GetPosition(Pair).Amount);
    }

    [Fact]
    public void A_fill_with_an_impossible_amount_is_logged_and_harms_nothing()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());

        rig.Stream(Fill("t1", decimal.MaxValue), Fill("t2", -1), Fill("t3", 1));

        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
        Assert.Equal(2, rig.Warnings.Count);
    }

    [Fact]
    public void Waiting_for_the_end_gives_the_final_order_and_obeys_its_token()
    {
        using var rig = new Rig();
        using var impatience = new CancellationTokenSource();
        var id = rig.Place(Limit());
        var patient = rig.Connector.WaitForEndAsync(id, CancellationToken.None);
        var impatient = rig.Connector.WaitForEndAsync(id, impatience.Token);
        rig.Run();

        impatience.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => rig.Finish(impatient));
        rig.Stream(Fill("t1", 1));

        Assert.Equal(OrderState.Filled, rig.Finish(patient).State);
    }

    [Fact]
    public void An_adopted_order_waits_for_late_trades_too()
    {
        using var rig = new Rig();

        rig.Stream(Stranger(amount: 1.44m, remaining: 1.44m), Status(ReportedStatus.Filled, "stranger") with { WireId = null });
        rig.Pass(15);
        rig.Stream(Fill("t1", 1.44m, "stranger"));

        Assert.Equal("Created, Filled 1.44, Completed 1.44", rig.Story(rig.Single<OrderCreated>().ClientOrderId));
    }

    [Fact]
    public void The_last_fill_shows_its_order_as_filled_and_is_not_late()
    {
        using var rig = new Rig();
        rig.Place(Limit());

        rig.Stream(Fill("t1", 0.4m), Fill("t2", 0.6m));

        Assert.Equal([(OrderState.PartiallyFilled, false), (OrderState.Filled, false)], rig.Events.OfType<OrderFilled>().Select(fill => (fill.Order.State, fill.IsLate)));
    }
}
