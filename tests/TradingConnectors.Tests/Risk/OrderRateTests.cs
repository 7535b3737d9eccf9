using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class OrderRateTests
{
    [Fact]
    public void Each_window_slides_and_refused_orders_do_not_count()
    {
        using var rig = With(new RiskOptions { MaxOrdersPerSecond = 2, MaxOrdersPerMinute = 3 });
        var burst = rig.Connector.Place([Limit(), Limit(), Limit()]);
        Assert.Equal("The order was not sent, because it would exceed the MaxOrdersPerSecond of 2.", rig.Order(burst[2]).EndMessage);

        rig.Pass(1);
        Assert.Equal((null, EndReason.OrderRateLimit), (rig.Try(Limit()), rig.Try(Limit())));

        rig.Pass(59);
        Assert.Equal((null, null, EndReason.OrderRateLimit), (rig.Try(Limit()), rig.Try(Limit()), rig.Try(Limit())));
    }

    [Fact]
    public void A_modification_counts_and_an_exit_is_neither_counted_nor_refused()
    {
        using var rig = With(new RiskOptions { MaxOrdersPerMinute = 1 }, Holding(5));
        rig.Place(Close());
        var id = rig.Place(Limit());

        rig.Connector.Modify(id, 1, 2990);

        Assert.Equal((null, null), (rig.Try(Close()), rig.Order(id).EndReason));
        Assert.Equal(EndReason.OrderRateLimit, rig.Single<OrderModifyRefused>().Reason);
    }
}
