using static TradingConnectors.Tests.LimitedRig;

namespace TradingConnectors.Tests;

public sealed class OrderCheckTests : IDisposable
{
    private static readonly (OrderRequest Request, EndReason? Reason)[] Cases =
    [
        (Limit(), null),
        (Market(), null),
        (Close(0.001m), null),
        (Limit() with { TradingPair = "DOGE-USD" }, EndReason.UnknownPair),
        (Limit() with { Price = null }, EndReason.InvalidOrder),
        (Market(0.001m), EndReason.BelowMinimum),
        (Limit() with { Price = 2000 }, EndReason.PriceBand),
        (Limit(1.5m), EndReason.PositionLimit),
        (Market(1.9m) with { Side = Side.Sell }, EndReason.OrderNotionalLimit),
        (Twap(), EndReason.Unsupported),
    ];

    private readonly Rig _rig = new(
        options => (options.TradingPairs, options.Risk) = ([Pair], Of(new PairLimits { MaxPosition = 3, PriceBand = 0.005m, MaxOrderNotional = 5500 })),
        Holding(1));

    public static TheoryData<int> Indexes => [.. Enumerable.Range(0, Cases.Length)];

    public void Dispose() => _rig.Dispose();

    [Theory]
    [MemberData(nameof(Indexes))]
    public void A_check_says_what_placing_then_does(int index)
    {
        var (request, reason) = Cases[index];
        _rig.Place(Limit(0.6m));
        _rig.Venue.OnCheck = terms => terms.Twap is null ? null : new(EndReason.Unsupported, "No TWAP.");

        var check = _rig.Connector.Risk.Check(request);

        var placed = _rig.Order(_rig.Place(request));
        Assert.Equal((reason, placed.EndReason, placed.EndMessage, reason is null), (check.Reason, check.Reason, check.Message, check.IsAllowed));
    }

    [Fact]
    public void A_refused_request_is_not_mended_into_one_that_would_be_sent()
    {
        using var rig = new Rig();

        var check = rig.Connector.Risk.Check(Market() with { Price = 2000 });

        Assert.Equal((EndReason.InvalidOrder, EndReason.InvalidOrder), (check.Reason, rig.Try(check.Request)));
    }

    [Fact]
    public void A_check_rounds_and_leaves_no_trace()
    {
        using var rig = With(new RiskOptions { MaxOpenOrders = 1, MaxOrdersPerMinute = 1 });
        var sequence = rig.Connector.LastSequence;

        var check = rig.Connector.Risk.Check(Limit(1.00009m) with { TradingPair = "eth-usd", Price = 3000.19m });

        Assert.Equal((Limit() with { Price = 3000.1m }, sequence), (check.Request, rig.Connector.LastSequence));
        Assert.Null(rig.Try(check.Request));
        Assert.False(rig.Connector.Risk.Check(Limit()).IsAllowed);
    }

    [Fact]
    public void A_callers_own_refusal_fails_the_order_unsent_even_if_it_is_an_exit()
    {
        var id = _rig.Connector.Risk.Refuse(Close(), EndReason.QueuedTooLong, "It was decided an hour ago.");
        _rig.Pass(1);

        Assert.Equal(("Failed QueuedTooLong", "It was decided an hour ago.", 0), (_rig.Story(id), _rig.Order(id).EndMessage, _rig.Venue.Requests.Count));
        Assert.Throws<ArgumentException>(() => _rig.Connector.Risk.Refuse(Limit() with { ClientOrderId = id }, EndReason.Stopped, "Again."));
    }
}
