using System.Diagnostics;
using TradingConnectors.Venues;

namespace TradingConnectors.Tests;

[Collection(nameof(Listening))]
public sealed class SpanTests
{
    [Fact]
    public void An_orders_span_is_a_child_of_its_callers_and_lasts_until_its_end()
    {
        using var collector = new Collector();
        using var rig = collector.NewRig();
        rig.Answer(SendResult.Unanswered("Timed out."));
        using var caller = new Activity("quote") { ActivityTraceFlags = ActivityTraceFlags.Recorded }.Start();

        var id = rig.Place(Limit());
        Assert.Same(caller, Activity.Current);
        caller.Stop();
        rig.Pass(3);
        rig.Stream(Open());
        rig.Pass(2);
        rig.Stream(Fill("t1", 1));

        var span = Assert.Single(collector.Spans);
        Assert.Equal((caller.TraceId, caller.SpanId, ActivityStatusCode.Unset), (span.TraceId, span.ParentSpanId, span.Status));
        Assert.Equal((Start.UtcDateTime, TimeSpan.FromSeconds(5)), (span.StartTimeUtc, span.Duration));
        Assert.Equal([("unconfirmed", Start), ("acknowledged", Start.AddSeconds(3))], span.Events.Select(moment => (moment.Name, moment.Timestamp)));
        Assert.Equal([id.ToString(), "xw1", Pair, "buy", "filled", "1", 2], TagsOf(span, "client_id", "exchange_id", "pair", "side", "outcome", "executed_amount", "retries"));
    }

    [Fact]
    public void An_order_without_a_caller_does_not_take_the_activity_that_ends_it()
    {
        using var collector = new Collector();
        using var rig = collector.NewRig();
        rig.Place(Limit());

        using var other = new Activity("other") { ActivityTraceFlags = ActivityTraceFlags.Recorded }.Start();
        rig.Stream(Fill("t1", 1));

        Assert.Null(Assert.Single(collector.Spans).ParentId);
        Assert.Same(other, Activity.Current);
    }

    [Fact]
    public void A_failed_order_is_an_error_with_its_reason()
    {
        using var collector = new Collector();
        using var rig = collector.NewRig();

        var id = rig.Place(Limit(0));

        var span = Assert.Single(collector.Spans);
        Assert.Equal((ActivityStatusCode.Error, rig.Order(id).EndMessage, "invalid_order"), (span.Status, span.StatusDescription, span.GetTagItem("error.type")));
    }

    [Fact]
    public void A_modified_order_has_one_span_which_ends_with_the_connector_at_the_latest()
    {
        using var collector = new Collector();
        using var rig = new Rig(options => options.CancelOnStop = false);
        rig.Connector.Modify(rig.Place(Limit()), 2, 2990);
        rig.Run();
        rig.Stream(Cancelled(remaining: 1));

        rig.Finish(rig.Connector.DisposeAsync().AsTask());

        Assert.Equal(["open", "2990"], TagsOf(Assert.Single(collector.Spans), "outcome", "price"));
    }

    private static IEnumerable<object?> TagsOf(Activity span, params string[] names) => names.Select(name => span.GetTagItem($"tradingconnectors.order.{name}"));
}
