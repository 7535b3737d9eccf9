using System.Diagnostics;
using System.Diagnostics.Metrics;
using TradingConnectors.Runtime;
using TradingConnectors.Tracking;

namespace TradingConnectors.Telemetry;

/// <summary>One connector's telemetry. Without a listener each method only reads a flag. Those that take one order are called under the gate.</summary>
internal sealed class Recorder(ConnectorCore core)
{
    private readonly Outbox _outbox = new(core);
    private Instruments? _instruments;
    private TagList _tags;

    /// <summary>Call outside the gate, once the connector is whole.</summary>
    public void Open(Func<ConnectorHealth> readHealth)
    {
        try
        {
            _instruments = Instruments.Shared;
            _tags = _instruments.Connectors.Add(this, core.Name, core.Venue.Name, readHealth);
        }
        catch (Exception error)
        {
            core.Logger.TelemetryLost(error.Message);
        }
    }

    /// <summary>Call under the gate as the connector stops. The span of an order that outlives it ends here.</summary>
    public void Close()
    {
        _instruments?.Connectors.Remove(this);
        if (_instruments?.Source.HasListeners() == true)
        {
            core.Tracker.Orders.Live().ForEach(order => EndSpan(order, order.Snapshot()));
        }

        _instruments = null;
    }

    /// <summary>Call on the caller's thread, whose activity becomes the parent.</summary>
    public void Placed(TrackedOrder order)
    {
        if (_instruments is { } instruments && (instruments.Acknowledgement.Enabled || instruments.Source.HasListeners()))
        {
            order.Trace = new OrderTrace(Activity.Current?.Context ?? default, core.Clock.Elapsed);
        }
    }

    public void Acknowledged(TrackedOrder order)
    {
        if (order.Trace is { } trace)
        {
            trace.AcknowledgedAfter = core.Clock.Elapsed - trace.PlacedAt;
            Record(_instruments?.Acknowledgement, trace.AcknowledgedAfter.Value);
        }
    }

    public void Unconfirmed(TrackedOrder order)
    {
        Count(_instruments?.Unanswered);
        if (order.Whole.Trace is { } trace)
        {
            trace.UnconfirmedAfter ??= core.Clock.Elapsed - trace.PlacedAt;
        }
    }

    public void Ended(TrackedOrder order, InFlightOrder snapshot)
    {
        if (!order.IsExternal && _instruments is { Ended.Enabled: true })
        {
            _outbox.Post((_instruments.Ended, snapshot, _tags), static each => each.Ended.Add(1, WithOutcome(each._tags, each.snapshot)));
        }

        EndSpan(order.Whole, snapshot);
    }

    public void Resent(List<TrackedOrder> orders)
    {
        lock (core.Gate)
        {
            orders.ForEach(static order => order.Whole.Trace?.Retries += 1);
            Count(_instruments?.Retries, requestKind: "order");
        }
    }

    public void CancelResent() => Count(_instruments?.Retries, requestKind: "cancel");

    public void Reconnected() => Count(_instruments?.Reconnects);

    public void RateLimitWaited(TimeSpan wait) => Record(_instruments?.RateLimitWait, wait);

    private static TagList WithOutcome(TagList tags, InFlightOrder order)
    {
        tags.Add(Tags.Outcome, order.IsDone ? Tags.Code(order.State) : order.IsUnconfirmed ? "unconfirmed" : "open");
        if (order.EndReason is { } reason)
        {
            tags.Add(Tags.Reason, Tags.Code(reason));
        }

        return tags;
    }

    private void EndSpan(TrackedOrder order, InFlightOrder snapshot)
    {
        if (order.Trace is { } trace && _instruments?.Source is { } source && source.HasListeners())
        {
            _outbox.Post(
                (trace, source, snapshot, EndedAt: core.Clock.Elapsed, _tags),
                static each => each.trace.Emit(each.source, each.snapshot, each.EndedAt, WithOutcome(each._tags, each.snapshot)));
        }

        order.Trace = null;
    }

    private void Count(Counter<long>? counter, string? requestKind = null)
    {
        if (counter is { Enabled: true })
        {
            var tags = _tags;
            if (requestKind is not null)
            {
                tags.Add(Tags.RequestKind, requestKind);
            }

            _outbox.Post((counter, tags), static each => each.counter.Add(1, each.tags));
        }
    }

    private void Record(Histogram<double>? histogram, TimeSpan duration)
    {
        if (histogram is { Enabled: true })
        {
            _outbox.Post((histogram, duration, _tags), static each => each.histogram.Record(each.duration.TotalSeconds, each._tags));
        }
    }
}
