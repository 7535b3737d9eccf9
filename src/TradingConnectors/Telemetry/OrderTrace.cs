using System.Diagnostics;

namespace TradingConnectors.Telemetry;

/// <summary>
/// What is noted for an order's span. The span itself is made when the order has ended, with these times, so that no
/// sampler or processor runs inside the call that places it. Times count from the placing.
/// </summary>
internal sealed record OrderTrace(ActivityContext Parent, TimeSpan PlacedAt)
{
    private const int MaxPairLength = 64;

    public TimeSpan? AcknowledgedAfter { get; set; }

    public TimeSpan? UnconfirmedAfter { get; private set; }

    public int Retries { get; set; }

    public void NoteUnconfirmed(TimeSpan now) => UnconfirmedAfter ??= now - PlacedAt;

    public void Emit(ActivitySource source, InFlightOrder order, TimeSpan endedAt, TagList tags)
    {
        tags.Add(Tags.Prefix + "order.client_id", order.ClientOrderId.ToString());
        tags.Add(Tags.Prefix + "order.pair", order.TradingPair[..Math.Min(order.TradingPair.Length, MaxPairLength)]);
        tags.Add(Tags.Prefix + "order.side", Tags.Code(order.Side));
        tags.Add(Tags.Prefix + "order.type", Tags.Code(order.Type));
        using var span = source.StartActivity("order", ActivityKind.Client, Parent, tags, links: null, order.CreatedAt);
        span?.SetEndTime((order.CreatedAt + (endedAt - PlacedAt)).UtcDateTime);
        if (span is { IsAllDataRequested: true })
        {
            Describe(span, order);
        }
    }

    private void Describe(Activity span, InFlightOrder order)
    {
        span.SetTag(Tags.Prefix + "order.exchange_id", order.ExchangeOrderId?.ToString());
        span.SetTag(Tags.Prefix + "order.amount", Decimals.Text(order.Amount));
        span.SetTag(Tags.Prefix + "order.price", order.Price is { } price ? Decimals.Text(price) : null);
        span.SetTag(Tags.Prefix + "order.executed_amount", Decimals.Text(order.ExecutedAmount));
        span.SetTag(Tags.Prefix + "order.retries", Retries);
        if (order is { State: OrderState.Failed, EndReason: { } reason and not EndReason.CancelledBeforeSending })
        {
            span.SetTag("error.type", Tags.Code(reason));
            span.SetStatus(ActivityStatusCode.Error, order.EndMessage);
        }

        (string Name, TimeSpan? After)[] moments = [("unconfirmed", UnconfirmedAfter), ("acknowledged", AcknowledgedAfter)];
        foreach (var (name, after) in moments.Where(moment => moment.After is not null).OrderBy(moment => moment.After))
        {
            span.AddEvent(new ActivityEvent(name, order.CreatedAt + after.GetValueOrDefault()));
        }
    }
}
