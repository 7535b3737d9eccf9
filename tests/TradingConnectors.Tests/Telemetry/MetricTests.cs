using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

[Collection(nameof(Listening))]
public sealed class MetricTests : IDisposable
{
    private readonly Collector _collector = new();
    private readonly Rig _rig;

    public MetricTests()
    {
        _rig = _collector.NewRig();
    }

    public void Dispose()
    {
        _rig.Dispose();
        _collector.Dispose();
    }

    [Fact]
    public void Orders_are_counted_by_outcome_and_reason_without_those_placed_elsewhere()
    {
        _rig.Connector.Place([Limit(), Limit(), Limit() with { TradingPair = "A" }, Limit() with { TradingPair = "B" }]);
        _rig.Run();

        _rig.Stream(Fill("t1", 1), Cancelled(1, "w2"), Stranger(1, 1), Cancelled(1, "stranger"));

        Assert.Equal(
            ["scripted cancelled cancel_requested 1", "scripted failed unknown_pair 2", "scripted filled 1"],
            _collector.Read("order.ended", "venue.name", "order.outcome", "order.reason"));
    }

    [Fact]
    public void The_time_to_acknowledgement_is_in_seconds_and_counts_an_order_once()
    {
        _rig.HoldReply();
        var id = _rig.Place(Limit());
        _rig.Pass(1.5);

        _rig.Stream(Open(), Open());
        _rig.Connector.Modify(id, 2, 2990);
        _rig.Run();
        _rig.Stream(Open("w2"));

        Assert.Equal(["1x 1.5"], _collector.Read("order.acknowledgement.duration"));
    }

    [Fact]
    public void Retries_and_unconfirmed_orders_show_in_an_outage()
    {
        _rig.Answer(SendResult.Unanswered("Timed out."));
        _rig.Venue.OnCancel = _ => throw new IOException("Down.");
        var id = _rig.Place(Limit());
        _rig.Pass(4);
        _rig.Connector.Cancel(id);
        _rig.Pass(4);

        Assert.Equal([$"cancel {_rig.Venue.Cancels.Count - 1}", "order 2"], _collector.Read("request.retries", "request.kind"));
        Assert.Equal(["1", "8", "1"], Read("order.unconfirmed", "order.unconfirmed_age", "order.unanswered"));
        _rig.Stream(NeverArrived());
        Assert.Equal(["0", "0", "1"], Read("order.unconfirmed", "order.unconfirmed_age", "order.unanswered"));
    }

    [Fact]
    public void The_queue_and_the_open_orders_are_read_when_asked()
    {
        _rig.Connector.Place([Limit(), Limit()]);

        Assert.Equal(["2", "2"], Read("order.queued", "order.open"));
        _rig.Run();
        Assert.Equal(["0", "2", "0"], Read("order.queued", "order.open", "connector.restricted"));
        _ = _rig.Connector.Risk.HaltAsync();
        Assert.Equal(["1"], Read("connector.restricted"));
    }

    [Fact]
    public void A_reconnect_counts_once_and_so_does_a_wait_for_a_rate_limit()
    {
        _rig.Venue.Feed.StreamLost("Cut.");
        Assert.Equal(["0"], Read("connector.ready"));

        _rig.Venue.Feed.StreamRestored();
        _rig.Venue.Feed.StreamRestored();
        _rig.Venue.Feed.RateLimitWaited(TimeSpan.FromMilliseconds(250));
        _rig.Run();

        Assert.Equal(["1", "1", "1x 0.25"], Read("connector.ready", "stream.reconnects", "rate_limit.wait.duration"));
    }

    [Fact]
    public void Connectors_of_one_name_are_told_apart_and_one_outlives_the_other()
    {
        using var second = _collector.NewRig();
        second.Place(Limit());
        Assert.Equal(["0 0", "1 1"], _collector.Read("order.open", "connector.index"));

        _rig.Finish(_rig.Connector.DisposeAsync().AsTask());
        second.Stream(Fill("t1", 1));

        Assert.Equal(["1 0"], _collector.Read("order.open", "connector.index"));
        Assert.Equal(["1 1"], _collector.Read("order.ended", "connector.index"));
    }

    [Fact]
    public void Every_instrument_has_a_lower_case_name_a_unit_and_a_description()
    {
        var metrics = _collector.Collect();

        Assert.NotEmpty(metrics);
        Assert.All(metrics, metric => Assert.Matches(@"^tradingconnectors(\.[a-z_]+)+ (s|\{[a-z]+\}) \S.*\.$", $"{metric.Name} {metric.Unit} {metric.Description}"));
    }

    private List<string> Read(params string[] instruments) => [.. instruments.SelectMany(instrument => _collector.Read(instrument))];
}
