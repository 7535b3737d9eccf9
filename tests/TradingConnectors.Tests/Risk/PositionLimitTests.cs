using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class PositionLimitTests
{
    [Fact]
    public void The_members_of_a_batch_count_against_each_other_and_each_side_on_its_own()
    {
        using var rig = With(new PairLimits { MaxPosition = 5 });

        var ids = rig.Connector.Place([Limit(3), Sell(5), Limit(3), Limit(2), Sell(1)]);

        Assert.Equal([null, null, EndReason.PositionLimit, null, EndReason.PositionLimit], ids.Select(id => rig.Order(id).EndReason));
    }

    [Fact]
    public void A_fill_moves_from_the_order_to_the_position_and_a_cancel_frees_the_rest_only_at_its_end()
    {
        using var rig = With(new PairLimits { MaxPosition = 5 });
        var id = rig.Place(Limit(4));
        rig.Stream(Fill("t1", 1));
        rig.Connector.Cancel(id);

        AssertRoom(rig, 1);
        rig.Stream(Cancelled(remaining: 3));
        AssertRoom(rig, 4);
    }

    [Fact]
    public void An_unconfirmed_order_counts_until_it_is_known_never_to_have_arrived()
    {
        using var rig = With(new PairLimits { MaxPosition = 5 });
        rig.Answer(SendResult.Unanswered("Timed out."));
        rig.Place(Limit(4));
        rig.Pass(10);

        AssertRoom(rig, 1);
        rig.Stream(NeverArrived());
        AssertRoom(rig, 5);
    }

    [Fact]
    public void An_order_that_has_filled_counts_while_its_fills_are_missing()
    {
        using var rig = With(new PairLimits { MaxPosition = 5 });
        rig.Place(Limit(4));

        rig.Stream(Status(ReportedStatus.Filled));

        AssertRoom(rig, 1);
    }

    [Fact]
    public void What_is_left_of_an_order_placed_elsewhere_counts()
    {
        using var rig = With(new PairLimits { MaxPosition = 5 }, new ScriptedVenue { OpenOrders = { Stranger(amount: 4, remaining: 3) } });

        AssertRoom(rig, 2);
    }

    [Fact]
    public void A_larger_position_on_the_exchange_counts_before_it_is_believed()
    {
        using var rig = With(new PairLimits { MaxPosition = 5 });
        rig.Venue.Positions.Add(new Position { TradingPair = Pair, Amount = 3 });

        rig.Pass(31);

        Assert.Equal(0, rig.Connector.GetPosition(Pair).Amount);
        AssertRoom(rig, 2);
    }

    [Fact]
    public void Restored_orders_count_with_what_they_have_left()
    {
        using var bot = new Bot(options => options.Risk = Of(new() { MaxPosition = 5, MaxOpenOrders = 2 }));
        var id = bot.Rig.Place(Limit(2));
        bot.Connector.Modify(id, 3, 2990);
        bot.Rig.Run();
        bot.Rig.Stream(Cancelled(remaining: 2), bot.Trade("t1", 1, "w2"));
        bot.Venue.OpenOrders.Add(Open("w2"));

        bot.Restart();
        bot.Rig.Pass(1);

        AssertRoom(bot.Rig, 2);
        bot.Rig.Stream(Cancelled(remaining: 2, "w2"));
        Assert.Equal([null, null, EndReason.OpenOrderLimit], [bot.Rig.Try(Limit(3)), bot.Rig.Try(Limit(0.5m)), bot.Rig.Try(Limit(0.5m))]);
    }

    [Fact]
    public void An_order_and_its_replacement_both_count_because_both_can_fill()
    {
        using var rig = With(new PairLimits { MaxPosition = 5 });
        var id = rig.Place(Limit(2));

        rig.Connector.Modify(id, 4, 2990);
        rig.Connector.Modify(id, 2.5m, 2990);
        rig.Run();

        Assert.Equal(EndReason.PositionLimit, rig.Single<OrderModifyRefused>().Reason);
        AssertRoom(rig, 0.5m);
        rig.Stream(Cancelled(remaining: 2));
        AssertRoom(rig, 2.5m);
    }

    [Theory]
    [InlineData(-3, 5)]
    [InlineData(-8, 5)]
    public void An_opposite_position_earns_no_room(int position, int room)
    {
        using var rig = With(new PairLimits { MaxPosition = 5 }, Holding(position));

        AssertRoom(rig, room);
        Assert.Equal(EndReason.PositionLimit, rig.Try(Sell(2.1m)));
    }

    [Fact]
    public void On_spot_a_fill_counts_once_whether_or_not_the_balance_shows_it()
    {
        using var rig = With(new PairLimits { TradingPair = Spot, MaxPosition = 10 }, WithSpot(held: 2));
        rig.Place(Limit(5) with { TradingPair = Spot });

        rig.Stream(Fill("t1", 5) with { TradingPair = Spot });
        AssertRoom(rig, 3, Spot);
        rig.Venue.Balances[1] = new Balance { Asset = "PURR", Total = 7, Available = 7 };
        rig.Pass(1);
        Assert.Equal(7, rig.Connector.GetBalance("PURR").Total);
        AssertRoom(rig, 3, Spot);
        rig.Venue.Balances[1] = new Balance { Asset = "PURR", Total = 1, Available = 1 };
        rig.Pass(31);
        AssertRoom(rig, 9, Spot);
    }

    [Fact]
    public void On_spot_buys_in_another_quote_currency_count_and_a_sell_is_never_over_the_limit()
    {
        using var rig = With(new PairLimits { TradingPair = Spot, MaxPosition = 10 }, WithSpot(held: 2));

        rig.Place(Limit(5) with { TradingPair = "PURR/USDH" });

        AssertRoom(rig, 3, Spot);
        Assert.Null(rig.Try(Sell(20) with { TradingPair = Spot }));
    }

    /// <summary>So much can be bought and no more. The probe is cancelled before it is sent.</summary>
    private static void AssertRoom(Rig rig, decimal room, string pair = Pair)
    {
        var ids = rig.Connector.Place([Limit(room + (pair == Pair ? 0.0001m : 1)) with { TradingPair = pair }, Limit(room) with { TradingPair = pair }]);

        Assert.Equal([EndReason.PositionLimit, null], ids.Select(id => rig.Order(id).EndReason));
        rig.Connector.Cancel(ids[1]);
    }
}
