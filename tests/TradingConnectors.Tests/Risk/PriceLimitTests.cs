using TradingConnectors.Venues;
using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class PriceLimitTests
{
    private static PairLimits Band => new() { PriceBand = 0.02m };

    [Theory]
    [InlineData(Side.Buy, 3061, true)]
    [InlineData(Side.Buy, 2939, true)]
    [InlineData(Side.Sell, 2939, true)]
    [InlineData(Side.Sell, 3060, false)]
    [InlineData(Side.Buy, 2940, false)]
    public void The_band_holds_either_way(Side side, int price, bool isRefused)
    {
        using var rig = With(Band);

        Assert.Equal(isRefused ? EndReason.PriceBand : null, rig.Try(Limit() with { Side = side, Price = price }));
    }

    [Theory]
    [InlineData(TriggerKind.StopLoss, Side.Buy, 3500, 3550, false)]
    [InlineData(TriggerKind.StopLoss, Side.Buy, 3500, 3600, true)]
    [InlineData(TriggerKind.TakeProfit, Side.Sell, 3500, 3500, false)]
    [InlineData(TriggerKind.TakeProfit, Side.Buy, 3500, 3500, true)]
    [InlineData(TriggerKind.StopLoss, Side.Sell, 2500, 2500, false)]
    [InlineData(TriggerKind.TakeProfit, Side.Sell, 2500, 2500, true)]
    public void A_trigger_is_the_centre_of_the_band_unless_it_would_fire_at_once(TriggerKind kind, Side side, int level, int price, bool isRefused)
    {
        using var rig = With(Band);

        Assert.Equal(isRefused ? EndReason.PriceBand : null, rig.Try(Limit() with { Side = side, Price = price, Trigger = new() { Kind = kind, Price = level } }));
    }

    [Theory]
    [InlineData(Side.Buy, 3060)]
    [InlineData(Side.Sell, 2940)]
    public void A_market_orders_bound_is_pulled_in_to_the_band(Side side, int price)
    {
        using var rig = With(Band);

        rig.Place(Market() with { Side = side, MaxSlippage = 0.1m });

        Assert.Equal(price, rig.Venue.Requests[0].Orders[0].Price);
    }

    [Fact]
    public void A_market_order_fails_if_the_book_is_outside_the_band()
    {
        using var rig = With(Band, new ScriptedVenue { Book = Book(bid: 2900, ask: 3100) });

        Assert.Equal([EndReason.PriceBand, EndReason.PriceBand], [rig.Try(Market()), rig.Try(Market() with { Side = Side.Sell })]);
        Assert.Empty(rig.Venue.Requests);
    }

    [Fact]
    public void A_market_buy_is_valued_at_its_bound_and_a_cheap_sell_at_the_mark()
    {
        using var rig = With(new PairLimits { MaxOrderNotional = 3010 });

        Assert.Equal(EndReason.OrderNotionalLimit, rig.Try(Market()));
        Assert.Equal(EndReason.OrderNotionalLimit, rig.Try(Sell(100) with { Price = 1 }));
    }

    [Fact]
    public void An_order_is_checked_again_against_the_mark_when_its_turn_comes()
    {
        using var rig = With(Band);
        var id = rig.Connector.Place(Limit());

        rig.Mark(2800);
        rig.Run();

        Assert.Equal(EndReason.PriceBand, rig.Order(id).EndReason);
        Assert.Empty(rig.Venue.Requests);
    }

    [Fact]
    public void Without_a_mark_orders_fail_until_one_comes()
    {
        using var rig = With(Band);

        rig.Venue.Feed.MarketDataLost(Pair, MarketDataKind.Prices);
        Assert.Equal([EndReason.NoMarkPrice, EndReason.NoMarkPrice], [rig.Try(Limit()), rig.Try(Twap())]);
        rig.Mark(0);
        Assert.Equal(EndReason.NoMarkPrice, rig.Try(Limit()));
        rig.Mark(3000);
        Assert.Null(rig.Try(Limit()));
    }

    [Fact]
    public void A_mark_older_than_its_limit_does_not_serve()
    {
        using var rig = With(new RiskOptions { PriceBand = 0.02m, MaxMarkAge = TimeSpan.FromSeconds(3) });
        Assert.Null(rig.Try(Limit()));

        rig.Pass(3.1);
        rig.Place(Limit());

        Assert.Equal(
            "The order was not sent, because PriceBand needs the mark price of ETH-USD. The last one is older than the MaxMarkAge of 3 s.",
            rig.Single<OrderFailed>().Message);
    }

    [Fact]
    public void A_first_mark_that_never_comes_fails_its_order_and_spares_a_reduce_only_one_beside_it()
    {
        using var rig = With(new RiskOptions { PriceBand = 0.02m }, new ScriptedVenue { ReportsPrices = false });

        var ids = rig.Connector.Place([Limit(), Sell() with { ReduceOnly = true }]);
        rig.Pass(3);

        Assert.Equal((EndReason.NoMarkPrice, OrderState.Open), (rig.Order(ids[0]).EndReason, rig.Order(ids[1]).State));
    }
}
