using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Finds out what became of a request that got no answer. An order counts as absent only once a noop has taken the
/// request's nonce, or the exchange, by its own clock past the request's deadline, has gone on showing no trace of it.
/// </summary>
internal sealed class RequestResolver(OrderServices services, RequestWindow window, Func<RequestWindow, RequestSearch> beginSearch)
{
    // A look-up can lag behind the exchange, so one "unknownOid" proves nothing.
    private const int PollsBeforeAbsent = 3;
    private const int RoundsInARow = 6;
    private static readonly TimeSpan WaitBeforeAbsent = TimeSpan.FromSeconds(5);

    private long? _shutOutAt;
    private int _polls;
    private int _rounds;
    private bool _noopWentLast;

    /// <summary>The reason to give if the orders prove absent, and what the exchange last said against a copy.</summary>
    public Refusal? LastRefusal { get; set; }

    // Nearly every request is answered, and is never looked for.
    private RequestSearch Search => field ??= beginSearch(window);

    public static OrderReport Rejection(SentOrder order, Refusal cause) => Rejection(order.Order.TradingPair, order.Ticket!, cause);

    public static OrderReport Rejection(string tradingPair, OrderTicket ticket, Refusal cause) => new()
    {
        TradingPair = tradingPair,
        WireId = ticket.WireId,
        Status = ReportedStatus.Rejected,
        Reason = cause.Reason,
        Message = cause.Message,
    };

    /// <summary>Records that no copy can run from now on. One may have run already.</summary>
    public void MarkShutOut() => _shutOutAt ??= services.Time.GetTimestamp();

    public async Task<IReadOnlyList<OrderReport>> StepAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        // Looking comes first: a noop counts against the address's allowance of actions, and a look-up does not.
        var (found, isComplete) = await Search.ProbeAsync(orders, _shutOutAt is not null, cancellationToken).ConfigureAwait(false);
        if (found.Count > 0)
        {
            MarkShutOut();
            return found;
        }

        if (_shutOutAt is not { } shutOutAt)
        {
            return await ShutOutAsync(cancellationToken).ConfigureAwait(false)
                ? [.. orders.Select(order => Absent(order, "its nonce was still unused, and has been spent so that it never will"))]
                : [];
        }

        await services.Clock.ResolveDoubtAsync(RequestPriority.Inquiry, cancellationToken).ConfigureAwait(false);

        // A node whose time is past the deadline has seen every block in which a copy could have run.
        var mayDecide = isComplete
            && ++_polls >= PollsBeforeAbsent
            && services.Time.GetElapsedTime(shutOutAt) >= WaitBeforeAbsent
            && services.Clock.Now > window.ExpiresAfter
            && await IsPastDeadlineAsync(cancellationToken).ConfigureAwait(false);
        return mayDecide ? await DecideAsync(orders, cancellationToken).ConfigureAwait(false) : [];
    }

    /// <summary>Tries to shut the request out. True means that this also proved that it never ran.</summary>
    private async Task<bool> ShutOutAsync(CancellationToken cancellationToken)
    {
        // The two ways take turns, so that one which hangs for the whole step cannot starve the other.
        // A noop from another key than the request's would succeed and prove nothing, which leaves only the deadline.
        var canSpendNonce = window.Signer == services.Sender.Signer;
        if ((_noopWentLast || !canSpendNonce) && services.Clock.Now > window.ExpiresAfter)
        {
            _noopWentLast = false;
            if (await IsPastDeadlineAsync(cancellationToken).ConfigureAwait(false))
            {
                MarkShutOut();
            }

            return false;
        }

        if (!canSpendNonce)
        {
            return false;
        }

        _noopWentLast = true;
        var reply = await services.Sender.SpendNonceAsync(window.Nonce, cancellationToken).ConfigureAwait(false);
        if (reply.Error is { } error)
        {
            services.Logger.SettlingHindered(window.Nonce, error);
            if (ErrorTexts.IsNonceUnusable(error))
            {
                MarkShutOut();
            }
        }

        return reply.IsPlainSuccess;
    }

    private async Task<bool> IsPastDeadlineAsync(CancellationToken cancellationToken) =>
        await services.Clock.ReadAsync(cancellationToken).ConfigureAwait(false) > window.ExpiresAfter;

    private async Task<IReadOnlyList<OrderReport>> DecideAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken)
    {
        // This round is costly, so once a few have decided nothing it is not repeated at the next step.
        _polls = ++_rounds < RoundsInARow ? _polls : 0;
        var (found, isComplete) = await Search.SearchAsync(orders, cancellationToken).ConfigureAwait(false);
        var missing = isComplete ? orders.ExceptBy(found.Select(report => report.WireId), order => order.Ticket!.WireId) : [];
        return [.. found, .. missing.Select(order => Absent(order, "it can no longer run, and is in no order status, open order or fill"))];
    }

    private OrderReport Absent(SentOrder order, string proof) => Rejection(
        order,
        new Refusal(LastRefusal?.Reason ?? EndReason.NeverArrived, $"The order did not run on Hyperliquid: {proof}. {LastRefusal?.Message}".TrimEnd()));
}
