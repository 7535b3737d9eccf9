using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

public sealed class TwapTests
{
    [Fact]
    public void A_market_twap_goes_out_with_its_bound_and_no_price()
    {
        using var rig = new Rig();

        rig.Place(Twap());

        var sent = Assert.Single(Assert.Single(rig.Venue.Requests).Orders);
        Assert.Equal(Twap() with { MaxSlippage = 0.01m }, sent.ToRequest());
        Assert.Null(sent.Price);
        Assert.Contains("\"twap_seconds\":\"300\"", rig.Single<OrderCreated>().ToJson());
    }

    [Fact]
    public void A_twap_in_a_batch_gets_a_request_of_its_own()
    {
        using var rig = new Rig();
        var limit = Twap() with { Type = OrderType.Limit, Price = 3000, Twap = null };

        rig.Connector.Place([limit, limit, Twap(), Twap(), limit]);
        rig.Pass(1);

        Assert.Equal([2, 1, 1, 1], rig.Venue.Requests.Select(request => request.Orders.Count));
    }

    [Fact]
    public void A_twap_that_outlasts_its_duration_is_cancelled_and_ends_only_when_that_is_confirmed()
    {
        using var rig = new Rig(venue: new() { HasOwnExpiry = true });
        var id = rig.Place(Twap());
        rig.Venue.OpenOrders.Add(Open());
        rig.Venue.OnLookUp = _ => Open();
        rig.Stream(Fill("t1", 0.4m));

        rig.Pass(359);
        Assert.Empty(rig.Venue.Cancels);
        rig.Pass(60);
        Assert.NotEmpty(rig.Venue.Cancels);
        Assert.Equal(OrderState.PendingCancel, rig.Order(id).State);

        rig.Stream(Cancelled(remaining: 0.5m) with { ExecutedAmount = 0.5m }, Fill("t2", 0.1m));
        Assert.True(rig.Order(id) is { State: OrderState.Cancelled, EndReason: EndReason.Expired, ExecutedAmount: 0.5m });
    }

    [Fact]
    public void A_twap_that_the_exchange_calls_finished_short_of_its_amount_ends_expired()
    {
        using var rig = new Rig();
        var id = rig.Place(Twap() with { Type = OrderType.Limit, Price = 3000 });

        rig.Stream(Fill("t1", 0.4m), Status(ReportedStatus.Filled));
        rig.Pass(25);

        Assert.True(rig.Order(id) is { State: OrderState.Cancelled, EndReason: EndReason.Expired, ExecutedAmount: 0.4m });
    }
}
