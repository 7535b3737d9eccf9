using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class ClosePositionTests : IDisposable
{
    private Rig _rig = Holding(1);

    private Connector Connector => _rig.Connector;

    private List<InFlightOrder> Sent => [.. _rig.Venue.Requests.SelectMany(request => request.Orders)];

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData(1, Side.Sell, 2939.1)]
    [InlineData(-1, Side.Buy, 3061.0)]
    public void A_position_is_closed_with_one_reduce_only_market_order_that_is_tracked_at_once(int position, Side side, double limit)
    {
        _rig = Holding(position);

        var closing = Connector.ClosePositionAsync("eth-usd", new ClosePositionOptions { MaxSlippage = 0.02m, Tag = "exit" }, CancellationToken.None);
        Assert.Single(Connector.OpenOrders);
        Execute(1);

        var result = _rig.Finish(closing);
        var order = Assert.Single(result.Orders);
        Assert.Equal((true, 0m, null, null), (result.IsFlat, result.RemainingAmount, result.Reason, result.Message));
        Assert.Equal((side, OrderType.Market, true, (decimal)limit, "exit", OrderState.Filled), (order.Side, order.Type, order.ReduceOnly, order.Price, order.Tag, order.State));
    }

    [Fact]
    public void A_flat_position_needs_no_order()
    {
        Assert.True(_rig.Finish(Connector.ClosePositionAsync("kPEPE-USD")).IsFlat);
        Assert.Empty(Sent);
    }

    [Fact]
    public void A_partial_fill_is_followed_by_an_order_for_the_rest()
    {
        var closing = Connector.ClosePositionAsync(Pair);
        Execute(0.4m);
        Execute(0.6m);

        Assert.True(_rig.Finish(closing).IsFlat);
        Assert.Equal([1, 0.6m], Sent.Select(order => order.Amount));
    }

    [Fact]
    public void An_unconfirmed_order_is_followed_by_another_only_once_it_is_known_never_to_have_arrived()
    {
        var accept = _rig.Venue.OnSend;
        _rig.Venue.OnSend = _ => throw new IOException("The connection was reset.");
        var closing = Connector.ClosePositionAsync(Pair);
        _rig.Pass(40);
        Assert.Single(Sent);

        _rig.Venue.OnSend = accept;
        _rig.Stream(NeverArrived());
        _rig.Pass(1);
        Execute(1);

        Assert.Equal([EndReason.NeverArrived, null], _rig.Finish(closing).Orders.Select(order => order.EndReason));
    }

    [Fact]
    public void When_time_runs_out_on_an_unconfirmed_order_the_result_says_so_and_the_next_call_waits_for_it()
    {
        _rig.Venue.OnSend = _ => throw new IOException("The connection was reset.");
        var first = Close(seconds: 5);
        _rig.Pass(5);
        var result = _rig.Finish(first);
        Assert.Equal((false, 1m, null), (result.IsFlat, result.RemainingAmount, result.Reason));
        Assert.Equal($"A position of 1 is left in ETH-USD. Order '{result.Orders[0].ClientOrderId}' is still unconfirmed, and may yet execute.", result.Message);

        var second = Close(seconds: 10);
        _rig.Pass(5);
        Execute(1);

        Assert.True(_rig.Finish(second).IsFlat);
        Assert.Single(Sent);
    }

    [Fact]
    public void An_order_that_is_stuck_blocks_the_way_out_for_30_seconds_at_most()
    {
        _rig.Place(Ioc() with { Side = Side.Sell, ReduceOnly = true });
        var closing = Connector.ClosePositionAsync(Pair);
        _rig.Pass(29.9);
        Assert.Single(Sent);

        _rig.Pass(0.1);
        Execute(1);

        Assert.Single(_rig.Finish(closing).Orders);
    }

    [Fact]
    public void Two_calls_on_one_pair_share_their_orders()
    {
        var calls = new[] { Connector.ClosePositionAsync(Pair), Connector.ClosePositionAsync(Pair) };
        Execute(0.4m);
        Execute(0.6m);

        Assert.All(calls, call => Assert.True(_rig.Finish(call).IsFlat));
        Assert.Equal([1, 0.6m], Sent.Select(order => order.Amount));
    }

    [Fact]
    public void An_entry_in_flight_is_waited_for_and_closed_and_a_resting_order_stays()
    {
        _rig = Holding(0);
        var resting = _rig.Place(Limit());
        Connector.Buy(Pair, 0.5m);

        var closing = Connector.ClosePositionAsync(Pair);
        Execute(0.5m);
        Execute(0.5m);

        Assert.Equal((Side.Sell, 0.5m), (Assert.Single(_rig.Finish(closing).Orders).Side, Sent[^1].Amount));
        Assert.Equal(OrderState.Open, _rig.Order(resting).State);
    }

    [Fact]
    public void An_empty_book_is_tried_with_pauses_until_time_runs_out()
    {
        _rig.Venue.Book = Book(bid: null, ask: 3001);

        var closing = Connector.ClosePositionAsync(Pair);
        _rig.Pass(60);

        var result = _rig.Finish(closing);
        Assert.Equal((false, 1m, EndReason.NoMarketPrice), (result.IsFlat, result.RemainingAmount, result.Reason));
        Assert.InRange(result.Orders.Count, 10, 20);
    }

    [Fact]
    public void One_call_places_at_most_100_orders()
    {
        var closing = Connector.ClosePositionAsync(Pair);
        for (var order = 0; order < 100; order++)
        {
            Execute(0.001m);
        }

        Assert.Equal((0.9m, 100), (_rig.Finish(closing).RemainingAmount, Sent.Count));
    }

    [Fact]
    public void It_works_in_reduce_only_mode_and_gives_up_at_once_when_halted()
    {
        _rig.Finish(Connector.Risk.HaltAsync());
        Assert.Equal(EndReason.Halted, _rig.Finish(Connector.ClosePositionAsync(Pair)).Reason);

        _rig.Finish(Connector.Risk.ReduceOnlyAsync());
        var closing = Connector.ClosePositionAsync(Pair);
        Execute(1);

        Assert.True(_rig.Finish(closing).IsFlat);
    }

    [Fact]
    public void Without_the_stream_a_position_that_the_connector_has_not_heard_of_is_closed()
    {
        _rig = Holding(0);
        _rig.Venue.Feed.StreamLost("The socket closed.");
        var missed = Trade(Side.Buy, 2, "other");

        var closing = Connector.ClosePositionAsync(Pair);
        _rig.Run();
        _rig.Stream(missed);
        Execute(2);

        Assert.True(_rig.Finish(closing).IsFlat);
        Assert.Equal(2, Assert.Single(Sent).Amount);
    }

    [Theory]
    [InlineData(false, ": HTTP 500.")]
    [InlineData(true, " in time.")]
    public void Without_the_stream_or_the_account_a_position_is_not_called_flat(bool hangs, string ending)
    {
        _rig.Venue.Feed.StreamLost("The socket closed.");
        _rig.Venue.OnAccount = () => hangs ? ScriptedVenue.Never<AccountReport>() : throw new IOException("HTTP 500.");

        var closing = Close(seconds: 5);
        Execute(1);
        _rig.Pass(5);

        var result = _rig.Finish(closing);
        Assert.Equal((false, EndReason.NotReady), (result.IsFlat, result.Reason));
        Assert.Equal($"ETH-USD is not known to be flat. The exchange did not confirm the position{ending}", result.Message);
    }

    [Fact]
    public void A_report_from_before_the_closing_fill_causes_no_second_order()
    {
        _rig.Venue.Feed.StreamLost("The socket closed.");
        var current = _rig.Venue.OnAccount;
        var before = current();
        _rig.Venue.OnAccount = () => before;
        var closing = Connector.ClosePositionAsync(Pair);
        Execute(1);
        _rig.Pass(1);

        _rig.Venue.OnAccount = current;
        _rig.Pass(1);

        Assert.True(_rig.Finish(closing).IsFlat);
        Assert.Single(Sent);
    }

    [Fact]
    public void A_position_that_the_exchange_has_closed_unheard_ends_the_call_as_flat()
    {
        _rig.Venue.Positions.Clear();
        _rig.Answer(SendResult.Answered([Status(ReportedStatus.Rejected) with { Reason = EndReason.ReduceOnly }]));

        var closing = Connector.ClosePositionAsync(Pair);
        _rig.Pass(0.3);

        Assert.True(_rig.Finish(closing).IsFlat);
        Assert.Single(Sent);
    }

    [Fact]
    public void Dust_under_one_step_is_closed_with_an_order_that_the_exchange_trims()
    {
        _rig = Holding(0.00023m);

        var closing = Connector.ClosePositionAsync(Pair);
        Execute(0.0002m);
        Execute(0.00003m);

        Assert.True(_rig.Finish(closing).IsFlat);
        Assert.Equal([0.0002m, 0.0001m], Sent.Select(order => order.Amount));
    }

    [Fact]
    public void Dust_that_the_exchange_refuses_is_reported_and_not_tried_again()
    {
        _rig = Holding(0.001m);
        _rig.Answer(SendResult.Answered([Status(ReportedStatus.Rejected) with { Reason = EndReason.BelowMinimum, Message = "Order must have minimum value of $10." }]));

        var result = _rig.Finish(Connector.ClosePositionAsync(Pair));

        Assert.Equal((EndReason.BelowMinimum, "A position of 0.001 is left in ETH-USD. Order must have minimum value of $10."), (result.Reason, result.Message));
    }

    [Fact]
    public void A_position_in_a_delisted_market_is_reported_as_left()
    {
        _rig = Holding(5, "OLD-USD");

        var result = _rig.Finish(Connector.ClosePositionAsync("old-usd"));

        Assert.Equal(("OLD-USD", false, 5m, EndReason.UnknownPair), (result.TradingPair, result.IsFlat, result.RemainingAmount, result.Reason));
    }

    [Theory]
    [InlineData("ETHUSD", EndReason.UnknownPair)]
    [InlineData("PURR/USDC", EndReason.Unsupported)]
    public void A_mistyped_or_spot_pair_does_not_pass_for_flat(string pair, EndReason reason)
    {
        var result = _rig.Finish(Connector.ClosePositionAsync(pair));

        Assert.Equal((false, reason), (result.IsFlat, result.Reason));
        Assert.Empty(Sent);
    }

    [Fact]
    public void A_close_just_before_a_stop_still_goes_out()
    {
        var closing = Connector.ClosePositionAsync(Pair);
        var stop = Connector.StopAsync(CancellationToken.None);
        Execute(1);

        Assert.Empty(_rig.Finish(stop));
        Assert.True(_rig.Finish(closing).IsFlat);
    }

    [Fact]
    public void After_a_stop_it_says_so()
    {
        _rig.Finish(Connector.StopAsync(CancellationToken.None));

        Assert.Equal(EndReason.Stopped, _rig.Finish(Connector.ClosePositionAsync(Pair)).Reason);
        Assert.Equal(EndReason.Stopped, _rig.Finish(Connector.ClosePositionAsync("kPEPE-USD")).Reason);
    }

    [Fact]
    public void The_token_ends_the_repeats_but_not_the_first_order()
    {
        var closing = Connector.ClosePositionAsync(Pair, new ClosePositionOptions(), new CancellationToken(canceled: true));
        Execute(0.4m);

        Assert.ThrowsAny<OperationCanceledException>(() => _rig.Finish(closing));
        Assert.Single(Sent);
    }

    [Fact]
    public void Options_out_of_range_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new ClosePositionOptions { MaxSlippage = 1 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new ClosePositionOptions { Timeout = Timeout.InfiniteTimeSpan });
        Assert.Throws<ArgumentException>(() => _rig.Finish(Connector.ClosePositionAsync(Pair, new ClosePositionOptions { Tag = new string('x', 257) }, CancellationToken.None)));
    }

    private static Rig Holding(decimal amount, string pair = Pair)
    {
        var venue = new ScriptedVenue();
        venue.Rules.Add(new TradingRule { TradingPair = "PURR/USDC", PriceTick = 0.0001m, AmountStep = 1 });
        venue.Positions.Add(new Position { TradingPair = pair, Amount = amount, EntryPrice = 3000 });
        return new Rig(venue: venue);
    }

    private Task<ClosePositionResult> Close(int seconds) => Connector.ClosePositionAsync(Pair, new ClosePositionOptions { Timeout = TimeSpan.FromSeconds(seconds) }, CancellationToken.None);

    /// <summary>The exchange fills so much of the latest order, and cancels the rest.</summary>
    private void Execute(decimal amount)
    {
        _rig.Run();
        var (order, wireId) = (Sent[^1], $"w{Sent.Count}");
        var fill = Trade(order.Side, amount, wireId);
        _rig.Stream(fill, Cancelled(order.Amount - amount, wireId) with { Reason = EndReason.ImmediateOrCancel });
    }

    private FillReport Trade(Side side, decimal amount, string wireId)
    {
        var venue = _rig.Venue;
        venue.Time.Advance(TimeSpan.FromMilliseconds(1));
        var fill = Fill($"t{wireId}", amount, wireId) with { Side = side, Timestamp = venue.Time.GetUtcNow() };
        venue.Fills.Add(fill);
        venue.Positions[0] = venue.Positions[0] with { Amount = venue.Positions[0].Amount + (side == Side.Buy ? amount : -amount) };
        return fill;
    }
}
