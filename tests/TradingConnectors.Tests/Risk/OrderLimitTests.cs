using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class OrderLimitTests
{
    public static TheoryData<string> Kinds => ["limit", "immediate", "market", "stop", "twap"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_kind_of_order_is_held_to_every_limit(string kind)
    {
        (PairLimits, EndReason)[] cases =
        [
            (new() { MaxOrderAmount = 1.5m }, EndReason.OrderAmountLimit),
            (new() { MaxOrderNotional = 5000 }, EndReason.OrderNotionalLimit),
            (new() { MaxPosition = 2.5m }, EndReason.PositionLimit),
            (new() { MaxOpenOrders = 1 }, EndReason.OpenOrderLimit),
        ];
        var request = kind switch { "limit" => Limit(), "immediate" => Ioc(), "market" => Market(), "stop" => Stop(), _ => Twap() };
        foreach (var (limits, reason) in cases)
        {
            using var rig = With(limits);

            Assert.Equal([null, reason], [rig.Try(request), rig.Try(request with { Amount = 2 })]);
            Assert.Single(rig.Venue.Requests);
        }
    }

    [Fact]
    public void A_refusal_names_the_limit_and_the_figures()
    {
        using var rig = With(new PairLimits { TradingPair = "eth-usd", MaxOrderAmount = 5, MaxOrderNotional = 10_000, MaxPosition = 4, MaxOpenOrders = 1, PriceBand = 0.05m }, Holding(1));

        OrderRequest[] requests = [Limit(), Limit(6), Limit(4), Limit(3), Limit() with { Price = 3151 }, Limit()];
        rig.Connector.Place(requests);
        rig.Run();

        Assert.Equal(
            [
                "The amount 6 is above the MaxOrderAmount of 5 on ETH-USD.",
                "The order is worth 12000 (4 at 3000), above the MaxOrderNotional of 10000 on ETH-USD.",
                "The position could reach 5 long (1 held, 1 in open orders and 3 in this one), above the MaxPosition of 4 on ETH-USD.",
                "The price 3151 is outside the PriceBand of 0.05 on ETH-USD, which allows 2850 to 3150 around the mark price of 3000.",
                "The order would make 2 open orders, above the MaxOpenOrders of 1 on ETH-USD.",
            ],
            rig.Events.OfType<OrderFailed>().Select(failed => failed.Message));
        Assert.Contains("\"reason\":\"ORDER_AMOUNT_LIMIT\"", rig.Events.OfType<OrderFailed>().First().ToJson(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_order_exactly_at_every_limit_goes_out()
    {
        using var rig = With(new PairLimits { MaxOrderAmount = 2, MaxOrderNotional = 6300, MaxPosition = 2, MaxOpenOrders = 1, PriceBand = 0.05m });

        Assert.Null(rig.Try(Limit(2) with { Price = 3150 }));
    }

    [Fact]
    public void A_reduce_only_order_passes_every_limit_even_without_a_mark()
    {
        using var rig = With(new PairLimits { MaxOrderAmount = 0, MaxOrderNotional = 0, MaxPosition = 0, MaxOpenOrders = 0, PriceBand = 0.001m }, Holding(8));

        Assert.Null(rig.Try(Sell(8) with { ReduceOnly = true, Price = 2000 }));
        rig.Venue.Feed.StreamLost("Cut.");
        Assert.Null(rig.Try(Market(8) with { Side = Side.Sell, ReduceOnly = true }));
        Assert.Equal(2, rig.Venue.Requests.Count);
    }

    [Fact]
    public void A_pairs_own_limit_replaces_the_default_and_other_pairs_keep_it()
    {
        using var rig = With(new RiskOptions { MaxOrderNotional = 1000, PairLimits = [new() { TradingPair = Pair, MaxOrderNotional = 4000 }] });

        Assert.Null(rig.Try(Limit()));
        Assert.Equal(EndReason.OrderNotionalLimit, rig.Try(Limit() with { TradingPair = "kPEPE-USD" }));
    }

    [Fact]
    public void Open_orders_count_over_all_pairs_until_they_end_and_failed_ones_never_do()
    {
        using var rig = With(new RiskOptions { MaxOpenOrders = 2 }, new ScriptedVenue { OpenOrders = { Stranger(1, 1) } });

        Assert.Equal(EndReason.InvalidOrder, rig.Try(Limit(decimal.MaxValue)));
        var id = rig.Place(Limit());
        rig.Connector.Cancel(id);
        Assert.Equal(EndReason.OpenOrderLimit, rig.Try(Limit() with { TradingPair = "kPEPE-USD" }));
        rig.Stream(Cancelled(remaining: 1));
        Assert.Equal([null, EndReason.OpenOrderLimit], [rig.Try(Limit()), rig.Try(Limit())]);
    }

    [Fact]
    public void A_modified_order_counts_once_and_its_new_total_is_checked()
    {
        using var rig = With(new PairLimits { MaxOpenOrders = 1, MaxOrderAmount = 2, PriceBand = 0.05m });
        var id = rig.Place(Limit(2));
        rig.Stream(Fill("t1", 1));

        rig.Connector.Modify(id, 2.5m, 3000);
        rig.Connector.Modify(id, 2, 2000);
        rig.Connector.Modify(id, 2, 2990);
        rig.Run();
        rig.Stream(Cancelled(remaining: 1));

        Assert.Equal([EndReason.OrderAmountLimit, EndReason.PriceBand], rig.Events.OfType<OrderModifyRefused>().Select(refused => refused.Reason));
        Assert.Equal((2990, EndReason.OpenOrderLimit), (rig.Order(id).Price, rig.Try(Limit())));
        rig.Stream(Fill("t2", 1, "w2"));
        Assert.Equal([null, EndReason.OpenOrderLimit], [rig.Try(Limit()), rig.Try(Limit())]);
    }

    [Fact]
    public void An_entry_over_a_limit_takes_its_exits_with_it_and_one_within_it_keeps_them()
    {
        using var rig = With(new PairLimits { MaxPosition = 1, MaxOpenOrders = 1 });
        var exit = Stop() with { Side = Side.Sell, ReduceOnly = true, Trigger = OrderTrigger.StopLoss(2900) };

        var refused = rig.Connector.PlaceWithExits(Limit(2), [exit]);
        var placed = rig.Connector.PlaceWithExits(Limit(), [exit]);
        rig.Run();

        Assert.All(refused, id => Assert.Equal(EndReason.PositionLimit, rig.Order(id).EndReason));
        Assert.Equal(placed, Assert.Single(rig.Venue.Requests).Orders.Select(order => order.ClientOrderId));
        Assert.Equal(EndReason.PositionLimit, rig.Try(Limit(0.1m)));
    }

    [Fact]
    public void A_hundred_thousand_orders_fill_a_limit_exactly()
    {
        const int Count = 100_000;
        using var rig = new Rig(options => (options.MaxQueuedOrders, options.Risk) = (2 * Count, Of(new() { MaxPosition = Count / 100, PriceBand = 0.05m })));

        var ids = rig.Connector.Place([.. Enumerable.Repeat(Limit(0.01m), Count + 1)]);

        Assert.Equal((Count, EndReason.PositionLimit), (rig.Connector.Health.OpenOrderCount, rig.Order(ids[^1]).EndReason));
    }
}
