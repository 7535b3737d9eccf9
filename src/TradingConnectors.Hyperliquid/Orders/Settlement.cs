using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Finds out what became of a request that got no answer. An order counts as absent only once the request is shut out,
/// so that no copy can run any more, and the exchange has then gone on showing no trace of it.
/// </summary>
internal sealed class Settlement(OrderServices services, RequestWindow window)
{
    // A look-up can lag behind the exchange, so one "unknownOid" proves nothing.
    private const int PollsBeforeAbsent = 3;
    private static readonly TimeSpan WaitBeforeAbsent = TimeSpan.FromSeconds(5);

    // The time of signing is only an estimate of the exchange's.
    private static readonly TimeSpan ClockMargin = TimeSpan.FromMinutes(1);

    private long? _shutOutAt;
    private int _polls;
    private bool _noopWentLast;

    /// <summary>What the exchange last said against a copy, to quote if the orders prove absent.</summary>
    public string? LastRefusal { get; set; }

    /// <summary>Records that no copy can run from now on. One may have run already.</summary>
    public void MarkShutOut() => _shutOutAt ??= services.Time.GetTimestamp();

    public async Task<IReadOnlyList<OrderReport>> StepAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        if (_shutOutAt is { } shutOutAt)
        {
            return await PollAsync(orders, shutOutAt, cancellationToken).ConfigureAwait(false);
        }

        // Looking comes first: a noop counts against the address's allowance of actions, and a look-up does not.
        try
        {
            if (await LookUpAsync(orders, cancellationToken).ConfigureAwait(false) is { Count: > 0 } found)
            {
                MarkShutOut();
                return found;
            }
        }
        catch (HttpRequestException exception)
        {
            services.Logger.SettlingHindered(window.Nonce, exception.Message);
        }

        return await ShutOutAsync(cancellationToken).ConfigureAwait(false)
            ? [.. orders.Select(order => Absent(order, "its nonce was still unused, and has been spent so that it never will"))]
            : [];
    }

    /// <summary>Tries to shut the request out. True means that this also proved that it never ran.</summary>
    private async Task<bool> ShutOutAsync(CancellationToken cancellationToken)
    {
        // The two ways take turns, so that one which hangs for the whole step cannot starve the other.
        if (_noopWentLast && services.Clock.Now > window.ExpiresAfter)
        {
            _noopWentLast = false;
            if (await services.Clock.ReadAsync(cancellationToken).ConfigureAwait(false) > window.ExpiresAfter)
            {
                MarkShutOut();
            }

            return false;
        }

        _noopWentLast = true;
        var noop = services.Signer.Sign(new NoopAction(), window.Nonce, expiresAfter: null);
        var (error, ran) = await services.Rest.ActAsync(noop, reply => (reply.Error, reply.IsPlainSuccess), cancellationToken).ConfigureAwait(false);
        if (error is not null)
        {
            services.Logger.SettlingHindered(window.Nonce, error);
            if (ErrorTexts.IsNonceUnusable(error))
            {
                MarkShutOut();
            }
        }

        return ran;
    }

    private async Task<IReadOnlyList<OrderReport>> PollAsync(IReadOnlyList<SentOrder> orders, long shutOutAt, CancellationToken cancellationToken)
    {
        var hasWaited = services.Time.GetElapsedTime(shutOutAt) >= WaitBeforeAbsent;
        var found = await LookUpAsync(orders, cancellationToken).ConfigureAwait(false);
        var missing = orders.ExceptBy(found.Select(report => report.WireId), order => order.Ticket!.WireId).ToList();
        if (++_polls < PollsBeforeAbsent || !hasWaited || missing.Count == 0)
        {
            return found;
        }

        // Open orders are read before fills, so that an order which fills in between shows in one of them.
        var open = await services.Info.GetOpenOrdersAsync(cancellationToken).ConfigureAwait(false);
        var fills = await services.Info.GetFillsAsync(window.SignedAt - (long)ClockMargin.TotalMilliseconds, cancellationToken).ConfigureAwait(false);
        return [.. found, .. missing.Select(order => Trace(order, open, fills) ?? Absent(order, "it can no longer run, and is in no order status, open order or fill"))];
    }

    private async Task<List<OrderReport>> LookUpAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        var reports = await Task.WhenAll(orders.Select(order => services.Info.GetOrderAsync(order, cancellationToken))).ConfigureAwait(false);
        return [.. reports.OfType<OrderReport>()];
    }

    private static OrderReport? Trace(SentOrder order, List<OrderReport> open, List<FillReport> fills)
    {
        var cloid = order.Ticket!.WireId;
        if (open.Find(report => report.WireId == cloid) is { } resting)
        {
            return resting;
        }

        // A fill or an oid shows that the order ran, though not how it stands.
        return (fills.Find(fill => fill.WireId == cloid)?.ExchangeOrderId ?? order.Order.ExchangeOrderId) is { } id
            ? new OrderReport { TradingPair = order.Order.TradingPair, WireId = cloid, ExchangeOrderId = id, Status = OrderStatus.Unrecognized }
            : null;
    }

    private OrderReport Absent(SentOrder order, string proof) => new()
    {
        TradingPair = order.Order.TradingPair,
        WireId = order.Ticket!.WireId,
        Status = OrderStatus.Rejected,
        Reason = EndReason.NeverArrived,
        Message = $"The order did not run on Hyperliquid: {proof}. {LastRefusal}".TrimEnd(),
    };
}
