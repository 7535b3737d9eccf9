using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class ModifyTests : IDisposable
{
    private static readonly Refusal NoMargin = new(EndReason.InsufficientFunds, "Insufficient margin.");

    private readonly Rig _rig = new();
    private readonly ClientOrderId _id;

    public ModifyTests()
    {
        _id = _rig.Place(Limit());
    }

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void F07_A_modified_order_stays_one_order_whichever_message_comes_first(bool cancelledFirst)
    {
        _rig.HoldReply();
        Modify(2, 2900);

        _rig.Stream(cancelledFirst ? [Cancelled(remaining: 1), Open("w2")] : [Open("w2"), Cancelled(remaining: 1)]);

        Assert.Equal("Created, Modified 2 at 2900", _rig.Story(_id));
        var order = Assert.Single(_rig.Connector.OpenOrders);
        Assert.Equal((_id, IdOf("w2"), OrderState.Open), (order.ClientOrderId, order.ExchangeOrderId, order.State));
        Assert.Equal(["w1"], _rig.Venue.Replaced);
    }

    [Fact]
    public void The_amount_is_the_new_total_and_the_fills_of_all_parts_add_up()
    {
        _rig.Stream(Fill("t1", 0.4m));
        var end = _rig.Connector.WaitForEndAsync(_id, TestContext.Current.CancellationToken);

        Modify(2, 2900);
        _rig.Stream(Cancelled(remaining: 0.6m), Fill("t2", 1.6m, "w2") with { Price = 2900 });

        Assert.Equal(1.6m, _rig.Venue.Requests[1].Orders[0].Amount);
        Assert.Equal("Created, Filled 0.4, Modified 2 at 2900, Filled 1.6, Completed 2", _rig.Story(_id));
        Assert.Equal(2920, _rig.Finish(end).AveragePrice);
    }

    [Fact]
    public void What_a_change_leaves_out_stays_as_the_last_change_left_it()
    {
        _rig.Connector.Modify([new OrderChange { ClientOrderId = _id, Amount = 2 }]);
        _rig.Run();
        _rig.Stream(Cancelled(remaining: 1));

        _rig.Connector.Modify([new OrderChange { ClientOrderId = _id, Price = 2900 }]);
        _rig.Run();
        _rig.Stream(Cancelled(remaining: 2, "w2"));

        Assert.Equal("Created, Modified 2 at 3000, Modified 2 at 2900", _rig.Story(_id));
    }

    [Fact]
    public void What_the_old_order_fills_meanwhile_is_trimmed_off_the_new_one()
    {
        Modify(1, 2900);

        _rig.Stream(Fill("t1", 0.4m), Cancelled(remaining: 0.6m));

        Assert.Equal([1m, 1m, 0.6m], _rig.Venue.Requests.Select(request => request.Orders[0].Amount));
        Assert.Equal(["w1", "w2"], _rig.Venue.Replaced);
        Assert.Equal((1, 0.6m), (_rig.Order(_id).Amount, _rig.Order(_id).RemainingAmount));
    }

    [Fact]
    public void An_excess_that_cannot_be_trimmed_is_cancelled()
    {
        Modify(1, 2900);

        _rig.Stream(Fill("t1", 0.999m), Cancelled(remaining: 0.001m));
        Assert.Equal("w2", Assert.Single(Assert.Single(_rig.Venue.Cancels)).Ticket!.WireId);
        _rig.Stream(Cancelled(remaining: 1, "w2"));

        Assert.EndsWith("Cancelled 0.999 BelowMinimum", _rig.Story(_id));
    }

    [Fact]
    public void A_replacement_is_cancelled_once_the_total_has_executed_without_it()
    {
        Modify(0.5m, 2900);

        _rig.Stream(Fill("t1", 0.5m), Cancelled(remaining: 0.5m));
        Assert.Equal(OrderState.PendingCancel, _rig.Order(_id).State);
        _rig.Stream(Cancelled(remaining: 0.5m, "w2"));

        Assert.EndsWith("Filled 0.5, Completed 0.5", _rig.Story(_id));
    }

    [Fact]
    public void A_refused_replacement_leaves_the_order_as_it_was()
    {
        _rig.Answer(SendResult.Refused(NoMargin));
        _rig.Venue.OnLookUp = _ => Open();

        Modify(2, 2900);
        Assert.True(_rig.Order(_id) is { State: OrderState.Open, Amount: 1, Price: 3000, IsUnconfirmed: false });
        _rig.Stream(Fill("t1", 1));

        Assert.Equal(EndReason.InsufficientFunds, _rig.Single<OrderModifyRefused>().Reason);
        Assert.Equal("Created, Filled 1, Completed 1", _rig.Story(_id));
    }

    [Fact]
    public void If_the_old_order_goes_and_the_new_one_is_refused_the_order_ends_cancelled_with_that_reason()
    {
        _rig.Answer(SendResult.Refused(NoMargin));
        _rig.Venue.OnLookUp = _ => Cancelled(remaining: 1);

        Modify(2, 2900);

        Assert.Equal("Created, Cancelled 0 InsufficientFunds", _rig.Story(_id));
    }

    [Fact]
    public void While_a_replacement_is_in_doubt_the_order_does_not_end_and_a_cancel_covers_both_parts()
    {
        _rig.Answer(SendResult.Spent("No answer."));
        Modify(2, 2900);

        _rig.Connector.Cancel(_id);
        _rig.Run();
        _rig.Stream(Cancelled(remaining: 1));
        _rig.Pass(5);
        Assert.True(_rig.Order(_id) is { State: OrderState.PendingCancel, IsUnconfirmed: true });
        Assert.Equal(["w1", "w2"], _rig.Venue.Cancels[0].Select(order => order.Ticket!.WireId));

        _rig.Venue.OnSettle = _ => Task.FromResult<IReadOnlyList<OrderReport>>([NeverArrived("w2")]);
        _rig.Pass(6);
        Assert.Equal("Created, Cancelled 0 CancelRequested", _rig.Story(_id));
    }

    [Fact]
    public void A_replacement_is_not_sent_once_the_order_has_ended()
    {
        _rig.Connector.Modify(_id, 2, 2900);

        _rig.Stream(Fill("t1", 1));

        Assert.Empty(_rig.Venue.Replaced);
        Assert.Equal("Created, Filled 1, Completed 1", _rig.Story(_id));
        Assert.Single(_rig.Events.OfType<OrderModifyRefused>());
    }

    [Fact]
    public void A_replaced_part_whose_end_is_never_streamed_is_looked_up()
    {
        Modify(2, 2900);
        _rig.Venue.OnLookUp = _ => Cancelled(remaining: 1);

        _rig.Stream(Fill("t1", 2, "w2"));
        Assert.False(_rig.Order(_id).IsDone);
        _rig.Pass(2);

        Assert.Equal(OrderState.Filled, _rig.Order(_id).State);
    }

    [Fact]
    public void A_batch_goes_as_one_request_and_each_change_stands_alone()
    {
        var ids = new[] { _id, _rig.Place(Limit()), _rig.Place(Stop()), new ClientOrderId("unknown") };

        var known = _rig.Connector.Modify([.. ids.Select(id => new OrderChange { ClientOrderId = id, Amount = 1, Price = 2900 })]);
        _rig.Connector.Modify(_id, 1, 2800);
        _rig.Run();

        Assert.Equal([true, true, true, false], known);
        Assert.Equal(2, _rig.Venue.Requests[^1].Orders.Count);
        Assert.Equal([EndReason.Unsupported, EndReason.NotReady], _rig.Events.OfType<OrderModifyRefused>().Select(refused => refused.Reason));
    }

    [Fact]
    public void Unchanged_terms_send_nothing()
    {
        Modify(1.00001m, 3000.001m);

        Assert.Equal("Created, Modified 1 at 3000", _rig.Story(_id));
        Assert.Empty(_rig.Venue.Replaced);
    }

    [Fact]
    public void A_modification_does_not_prolong_the_lifetime()
    {
        var id = _rig.Place(Limit() with { Lifetime = TimeSpan.FromSeconds(10) });
        _rig.Pass(8);
        _rig.Connector.Modify(id, 1, 2900);
        _rig.Run();
        _rig.Stream(Cancelled(remaining: 1, "w2"));

        _rig.Pass(2.2);
        Assert.Equal("w3", Assert.Single(Assert.Single(_rig.Venue.Cancels)).Ticket!.WireId);
        _rig.Stream(Cancelled(remaining: 1, "w3"));

        Assert.Equal(EndReason.Expired, _rig.Order(id).EndReason);
    }

    [Fact]
    public void An_order_outlives_the_memory_of_its_first_parts_and_stopping_cancels_its_last()
    {
        using var rig = new Rig(options => options.MaxFinishedOrders = 100);
        var id = rig.Place(Limit());
        for (var part = 1; part <= 150; part++)
        {
            rig.Connector.Modify(id, 1, 2000 + part);
            rig.Run();
            rig.Stream(Cancelled(remaining: 1, $"w{part}"));
        }

        Assert.Null(rig.Connector.GetOrder(IdOf("w1")));
        var stop = rig.Connector.StopAsync(TestContext.Current.CancellationToken);
        rig.Run();
        rig.Stream(Cancelled(remaining: 1, "w151"));

        Assert.Empty(rig.Finish(stop));
        Assert.True(rig.Order(id) is { State: OrderState.Cancelled, Price: 2150 });
    }

    [Fact]
    public void Every_arrival_order_of_a_modification_gives_one_true_story()
    {
        object[] messages = [Fill("t1", 0.4m), Cancelled(remaining: 0.6m), Open("w2"), Fill("t2", 0.5m, "w2"), Cancelled(remaining: 1.5m, "w2")];
        for (var seed = 0; seed < 300; seed++)
        {
            using var rig = new Rig();
            var id = rig.Place(Limit());
            rig.Venue.OnSend = _ => ScriptedVenue.Never<SendResult>();
            rig.Connector.Modify(id, 2, 2900);
            rig.Run();
            object[] arrivals = [.. messages, .. messages];
            new Random(seed).Shuffle(arrivals);

            rig.Stream(arrivals);

            OrderStories.AssertWhole(rig.Events);
            Assert.EndsWith("Cancelled 0.9 CancelRequested", rig.Story(id));
            Assert.Single(rig.Events.OfType<OrderModified>());
        }
    }

    private void Modify(decimal amount, decimal price)
    {
        Assert.True(_rig.Connector.Modify(_id, amount, price));
        _rig.Run();
    }

    [Fact]
    public void A_modification_that_never_left_is_not_blamed_for_a_cancel_from_elsewhere()
    {
        using var rig = LimitedRig.With(new PairLimits { MaxOrderAmount = 1 });
        var id = rig.Place(Limit());
        rig.Connector.Modify(id, 2, 3000);
        rig.Pass(2);

        rig.Stream(Cancelled(remaining: 1));

        Assert.Equal("Created, Cancelled 0 CancelRequested", rig.Story(id));
    }
}
