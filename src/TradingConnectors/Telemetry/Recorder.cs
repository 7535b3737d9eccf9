using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Telemetry;

/// <summary>One connector's metrics and spans. It is thread-safe. Without a listener each method only reads a flag.</summary>
internal sealed class Recorder(Outbox outbox, Clock clock, ILogger logger)
{
    private readonly ConcurrentDictionary<ClientOrderId, OrderTrace> _traces = [];
    private volatile Instruments? _instruments;
    private volatile bool _hasTraced;
    private TagList _tags;

    /// <summary>The calling thread's activity, which becomes the parent of its orders' spans; null if nobody is listening.</summary>
    public ActivityContext? Parent =>
        _instruments is { } instruments && (instruments.Acknowledgement.Enabled || instruments.Source.HasListeners()) ? Activity.Current?.Context ?? default : null;

    public void Open(string name, string venue, Func<ConnectorHealth> readHealth)
    {
        try
        {
            _tags = Instruments.Shared.Connectors.Add(this, name, venue, readHealth);
            _instruments = Instruments.Shared;
        }
        catch (Exception error)
        {
            logger.TelemetryLost(error.Message);
        }
    }

    /// <summary>The span of an order that outlives the connector ends here.</summary>
    public void Close(List<InFlightOrder> live)
    {
        _instruments?.Connectors.Remove(this);
        live.ForEach(EndSpan);
        _instruments = null;
    }

    public void Observe(object effect)
    {
        switch (effect)
        {
            case OrderPlaced placed:
                _hasTraced = true;
                _traces[placed.Id] = new OrderTrace(placed.Parent, clock.Elapsed);
                break;
            case OrderCreated created when TraceOf(created.ClientOrderId) is { } trace:
                trace.AcknowledgedAfter = clock.Elapsed - trace.PlacedAt;
                Record(_instruments?.Acknowledgement, trace.AcknowledgedAfter.Value);
                break;
            case OrderUnconfirmed unconfirmed:
                Count(_instruments?.Unanswered);
                TraceOf(unconfirmed.ClientOrderId)?.NoteUnconfirmed(clock.Elapsed);
                break;
            case OrderEvent ended and (OrderCompleted or OrderCancelled or OrderFailed):
                CountEnd(ended.Order);
                EndSpan(ended.Order);
                break;
        }
    }

    public void Resent(List<ClientOrderId> orders)
    {
        orders.ForEach(id => TraceOf(id)?.Retries += 1);
        Count(_instruments?.Retries, requestKind: "order");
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

    private OrderTrace? TraceOf(ClientOrderId id) => _hasTraced ? _traces.GetValueOrDefault(id) : null;

    private void CountEnd(InFlightOrder order)
    {
        if (!order.IsExternal && _instruments is { Ended.Enabled: true } instruments)
        {
            outbox.Post((instruments.Ended, order, _tags), static each => each.Ended.Add(1, WithOutcome(each._tags, each.order)));
        }
    }

    private void EndSpan(InFlightOrder order)
    {
        if (_hasTraced && _traces.TryRemove(order.ClientOrderId, out var trace) && _instruments?.Source is { } source && source.HasListeners())
        {
            outbox.Post(
                (trace, source, order, EndedAt: clock.Elapsed, _tags),
                static each => each.trace.Emit(each.source, each.order, each.EndedAt, WithOutcome(each._tags, each.order)));
        }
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

            outbox.Post((counter, tags), static each => each.counter.Add(1, each.tags));
        }
    }

    private void Record(Histogram<double>? histogram, TimeSpan duration)
    {
        if (histogram is { Enabled: true })
        {
            outbox.Post((histogram, duration, _tags), static each => each.histogram.Record(each.duration.TotalSeconds, each._tags));
        }
    }
}
