using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public class ReconciliationTests
{
    [Fact]
    public void What_happened_while_the_socket_was_down_is_reported_once_straight_after_the_reconnect()
    {
        using var rig = new Rig();
        var ids = rig.Connector.Place([Limit(), Limit(), Limit()]);
        rig.Run();

        rig.Venue.Feed.StreamLost("Cut.");
        rig.Venue.Fills.Add(Fill("t1", 1, "w1"));
        rig.Venue.OnLookUp = _ => Cancelled(remaining: 1, "w2");
        rig.Venue.OpenOrders.Add(Open("w3"));
        rig.Venue.Feed.StreamRestored();
        rig.Run();
        rig.Stream(Fill("t1", 1, "w1"), Cancelled(remaining: 1, "w2"));

        Assert.Equal(["Created, Filled 1, Completed 1", "Created, Cancelled 0 CancelRequested", "Created"], ids.Select(rig.Story));
        Assert.Equal(1, rig.Venue.LookUps);
        Assert.Equal([true, false, true], rig.Events.OfType<ConnectionChanged>().Select(change => change.IsReady));
    }

    [Fact]
    public void Until_it_has_caught_up_the_connector_sends_only_cancels_and_reduce_only_orders()
    {
        using var rig = new Rig(options => options.TradingPairs = [Pair]);
        var resting = rig.Place(Limit());
        var working = rig.Venue.OnOpenOrders;
        rig.Venue.OnOpenOrders = () => throw new IOException("HTTP 500.");

        rig.Venue.Feed.StreamLost("Cut.");
        Assert.Null(rig.Connector.GetOrderBook(Pair));
        rig.Venue.Feed.StreamRestored();
        rig.Pass(5);

        Assert.False(rig.Connector.IsReady);
        Assert.Equal("Failed NotReady", rig.Story(rig.Place(Limit())));
        Assert.Equal("Created", rig.Story(rig.Place(Ioc() with { ReduceOnly = true })));
        Assert.Equal(CancelOutcome.Acknowledged, rig.Finish(rig.Connector.CancelAsync(resting)).Outcome);
        rig.Venue.OnOpenOrders = working;
        rig.Pass(5);
        Assert.True(rig.Connector.IsReady);
    }

    [Fact]
    public void A_pass_that_began_before_the_stream_returned_does_not_count_as_catching_up()
    {
        using var rig = new Rig();
        var slow = new TaskCompletionSource<IReadOnlyList<OrderReport>>();
        rig.Venue.OnOpenOrders = () => slow.Task;
        rig.Venue.Feed.StreamLost("Cut.");
        rig.Pass(1);

        rig.Venue.Feed.StreamRestored();
        rig.Venue.OnOpenOrders = ScriptedVenue.Never<IReadOnlyList<OrderReport>>;
        slow.SetResult([]);
        rig.Run();

        Assert.False(rig.Connector.IsReady);
    }

    [Fact]
    public void Fills_keep_coming_by_polling_while_the_stream_is_down_and_another_query_fails()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.OnAccount = () => throw new IOException("HTTP 500.");

        rig.Venue.Feed.StreamLost("Cut.");
        rig.Venue.Fills.Add(Fill("t1", 1));
        rig.Pass(1);

        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
    }

    [Fact]
    public void An_unreadable_message_brings_the_next_pass_forward()
    {
        using var rig = new Rig();
        var id = rig.Place(Limit());
        rig.Venue.Fills.Add(Fill("t1", 1));

        rig.Venue.Feed.MessageMissed();
        rig.Pass(1);

        Assert.Equal("Created, Filled 1, Completed 1", rig.Story(id));
    }

    [Fact]
    public void Fills_from_before_the_start_are_the_baseline_even_when_the_stream_replays_them()
    {
        var old = Fill("old", 2, "gone") with { Timestamp = Start.AddSeconds(-30) };
        var atTheStart = Fill("edge", 1, "gone") with { Timestamp = Start };
        var venue = new ScriptedVenue { Fills = { old, atTheStart }, Positions = { new Position { TradingPair = Pair, Amount = 3, EntryPrice = 3000 } } };
        using var rig = new Rig(venue: venue);

        rig.Stream(old, atTheStart, old with { TradeId = "older", Timestamp = Start.AddDays(-3) });
        rig.Pass(70);

        Assert.IsType<ConnectionChanged>(Assert.Single(rig.Events));
        Assert.Equal(3, rig.Connector.GetPosition("eth-usd").Amount);
    }

    [Fact]
    public void A_fill_streamed_while_the_start_is_reading_is_reported_after_it()
    {
        using var rig = new Rig(start: false);
        var slow = new TaskCompletionSource<IReadOnlyList<OrderReport>>();
        rig.Venue.OnOpenOrders = () => slow.Task;
        var start = rig.Connector.StartAsync(CancellationToken.None);
        rig.Run();

        rig.Stream(Fill("t1", 1, "stranger"));
        slow.SetResult([]);
        rig.Finish(start);

        Assert.Equal((1m, 1m), (rig.Single<ExternalFill>().Amount, rig.Connector.GetPosition(Pair).Amount));
    }

    [Fact]
    public void An_order_placed_elsewhere_is_adopted_with_its_past_and_cancelled_only_when_asked()
    {
        using var rig = new Rig(venue: new ScriptedVenue { OpenOrders = { Stranger(amount: 3, remaining: 2) } });
        var order = Assert.Single(rig.Connector.OpenOrders);
        Assert.Equal((true, 1m), (order.IsExternal, order.ExecutedAmount));

        Assert.Empty(rig.Finish(rig.Connector.CancelAllAsync()));
        Assert.Single(rig.Finish(rig.Connector.CancelAllAsync(new CancelAllOptions { IncludeExternal = true }, CancellationToken.None)));
        rig.Stream(Cancelled(remaining: 1.5m, "stranger") with { WireId = null }, Fill("t1", 0.5m, "stranger"));

        Assert.Equal("Created, Filled 0.5, Cancelled 1.5 CancelRequested", rig.Story(order.ClientOrderId));
    }

    [Fact]
    public void A_fill_that_came_before_its_external_order_is_not_counted_twice()
    {
        using var rig = new Rig();

        rig.Stream(Fill("t1", 1, "stranger"), Stranger(amount: 3, remaining: 3), Fill("t2", 2, "stranger"));

        Assert.Equal("t1", rig.Single<ExternalFill>().TradeId);
        Assert.Equal("Created, Filled 2, Completed 3", rig.Story(rig.Single<OrderCreated>().ClientOrderId));
    }

    [Fact]
    public void A_stale_open_status_does_not_adopt_an_order_that_has_ended()
    {
        using var rig = new Rig();

        rig.Stream(Cancelled(remaining: 3, "stranger") with { WireId = null }, Stranger(amount: 3, remaining: 3));

        Assert.Empty(rig.Connector.OpenOrders);
    }

    [Fact]
    public void A_fill_is_external_only_once_no_order_sent_before_it_could_own_it()
    {
        using var rig = new Rig();
        var first = rig.HoldReply();
        rig.Place(Limit());
        rig.Stream(Fill("t1", 1, "stranger"));
        rig.HoldReply();
        rig.Place(Limit());
        Assert.Empty(rig.Events.OfType<ExternalFill>());

        first.SetResult(SendResult.Answered([Open("w1")]));
        rig.Run();

        Assert.Equal("t1", rig.Single<ExternalFill>().TradeId);
    }

    [Fact]
    public void A_fill_that_cannot_be_ours_is_not_held()
    {
        using var rig = new Rig();
        rig.HoldReply();
        rig.Place(Limit());

        rig.Stream(
            Fill("other side", 1, "a") with { Side = Side.Sell },
            Fill("other bot", 1, "b") with { WireId = "theirs" },
            Fill("forced", 1, "c") with { Origin = FillOrigin.Liquidation });

        Assert.Equal([false, false, true], rig.Events.OfType<ExternalFill>().Select(fill => fill.Origin == FillOrigin.Liquidation));
    }

    [Fact]
    public void A_second_order_under_one_of_our_wire_ids_is_shown_and_not_merged()
    {
        using var rig = new Rig();
        rig.Place(Limit());

        rig.Stream(Open() with { ExchangeOrderId = new ExchangeOrderId("twin"), Terms = Limit() });

        Assert.Equal([false, true], rig.Connector.OpenOrders.Select(order => order.IsExternal));
    }

    [Fact]
    public void Positions_follow_fills_through_adding_reducing_and_flipping()
    {
        using var rig = new Rig();

        rig.Stream(
            Fill("t1", 1, "s") with { Price = 100 },
            Fill("t2", 3, "s") with { Price = 200 },
            Fill("t3", 2, "s") with { Price = 500, Side = Side.Sell },
            Fill("t4", 3, "s") with { Price = 400, Side = Side.Sell },
            Fill("t5", 1, "s") with { Price = 300 });

        Assert.Equal(
            [(1, 100), (4, 175), (2, 175), (-1, 400), (0, 0)],
            rig.Events.OfType<PositionChanged>().Select(change => ((int)change.Position.Amount, (int)change.Position.EntryPrice)));
        Assert.Empty(rig.Connector.Positions);
    }

    [Fact]
    public void A_position_that_lags_once_is_ignored()
    {
        using var rig = new Rig();
        rig.Stream(Fill("t1", 1, "stranger"));

        rig.Pass(30);
        rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 1, EntryPrice = 3000 });
        rig.Pass(60);

        Assert.Equal(1, rig.Single<PositionChanged>().Position.Amount);
    }

    [Fact]
    public void A_lasting_difference_is_corrected_and_its_fill_does_not_move_the_position_again()
    {
        using var rig = new Rig();
        rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 2, EntryPrice = 3000 });

        rig.Pass(35);
        rig.Stream(Fill("t1", 2, "stranger"));

        Assert.Equal((2m, 2m), (rig.Single<PositionChanged>().Position.Amount, rig.Single<ExternalFill>().Amount));
        Assert.Contains("the exchange holds 2", Assert.Single(rig.Warnings));
    }

    [Fact]
    public void A_difference_sends_the_search_for_its_fill_back_to_when_the_position_last_agreed()
    {
        using var rig = new Rig();
        var working = rig.Venue.OnOpenOrders;
        var streamed = 0;
        rig.Venue.OnOpenOrders = () =>
        {
            // A fill during every pass keeps the position from being compared.
            rig.Venue.Feed.Report(Fill($"busy {++streamed}", 1, "stranger"));
            return working();
        };
        rig.Pass(150);

        rig.Venue.OnOpenOrders = working;
        rig.Venue.Fills.Add(Fill("missed", 0.5m, "stranger"));
        rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = streamed + 0.5m });
        rig.Pass(40);

        Assert.Equal("missed", rig.Events.OfType<ExternalFill>().Last().TradeId);
        Assert.Empty(rig.Warnings);
    }

    [Fact]
    public void Balances_are_read_again_after_a_fill_and_an_older_report_does_not_undo_that()
    {
        using var rig = new Rig();
        rig.Venue.Balances[0] = new Balance { Asset = "USDC", Total = 999.5m, Available = 700 };

        rig.Stream(Fill("t1", 1, "stranger"));
        rig.Pass(1);
        rig.Venue.Feed.Report(new AccountReport { Timestamp = Start, Balances = [], Positions = [] });

        Assert.Equal(rig.Venue.Balances[0], rig.Single<BalanceChanged>().Balance);
        Assert.Equal(700, rig.Connector.GetBalance("usdc").Available);
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 0)]
    public void Steady_fills_have_the_balances_read_every_five_seconds_unless_they_are_streamed(bool areStreamed, int reads)
    {
        using var rig = new Rig();

        for (var second = 1; second <= 18; second++)
        {
            rig.Venue.Balances[0] = new Balance { Asset = "USDC", Total = second, Available = second };
            if (areStreamed)
            {
                rig.Venue.Feed.Report(new AccountReport { Timestamp = rig.Venue.Time.GetUtcNow(), Balances = [], Positions = [] });
            }

            rig.Stream(Fill($"t{second}", 1, "stranger") with { Timestamp = Start.AddSeconds(second) });
            rig.Pass(1);
        }

        Assert.Equal(reads, rig.Events.OfType<BalanceChanged>().Count(change => change.Balance.Total > 0));
    }

    [Fact]
    public void A_new_listing_becomes_tradable_within_half_an_hour()
    {
        using var rig = new Rig();
        rig.Venue.Rules.Add(rig.Venue.Rules[0] with { TradingPair = "NEW-USD" });

        rig.Pass(1800);

        Assert.NotNull(rig.Connector.GetTradingRule("new-usd"));
    }

    [Fact]
    public void The_average_cost_stays_while_the_amounts_agree()
    {
        using var rig = new Rig();
        rig.Stream(Fill("t1", 1.01m) with { Price = 3003 }, Fill("t2", 0.9m) with { Side = Side.Sell }, Fill("t3", 0.9m) with { Price = 3300 });
        rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 1.01m, EntryPrice = 3143.49m });

        rig.Pass(31);

        Assert.Equal(3267.65m, Math.Round(rig.Connector.GetPosition(Pair).EntryPrice, 2));
    }

    [Fact]
    public void A_part_of_the_account_that_cannot_be_read_keeps_its_position_and_its_balance_ages()
    {
        var venue = new ScriptedVenue { Positions = { new() { TradingPair = "xyz:GOLD-USD", Amount = 2 } }, Balances = { new() { Asset = "xyz:USDC", Total = 5, Available = 5 } } };
        using var rig = new Rig(venue: venue);
        venue.OnAccount = () => Task.FromResult(new AccountReport { Timestamp = venue.ExchangeTime, Balances = [venue.Balances[0]], Positions = [], UnreadPrefixes = ["xyz:"] });

        rig.Pass(61);

        var unread = rig.Connector.GetBalance("xyz:USDC");
        Assert.Equal((2, 5, Start, true), (rig.Connector.Positions.Single().Amount, unread.Total, unread.Timestamp, unread.IsStale));
        Assert.Equal((true, false), (rig.Connector.IsReady, rig.Connector.GetBalance("USDC").IsStale));
    }

    [Fact]
    public void The_entry_price_is_right_after_fills_that_came_out_of_order()
    {
        using var rig = new Rig(venue: LimitedRig.Holding(1));
        rig.Pass(5);
        var sold = Fill("t1", 1, "a") with { Side = Side.Sell, Timestamp = Start.AddSeconds(1) };
        var bought = Fill("t2", 1, "b") with { Price = 3300, Timestamp = Start.AddSeconds(2) };
        rig.Venue.Fills.AddRange([sold, bought]);
        rig.Venue.Positions[0] = rig.Venue.Positions[0] with { EntryPrice = 3300 };

        rig.Stream(bought);
        rig.Pass(120);

        Assert.Equal((1, 3300), (rig.Connector.GetPosition(Pair).Amount, rig.Connector.GetPosition(Pair).EntryPrice));
    }
}
