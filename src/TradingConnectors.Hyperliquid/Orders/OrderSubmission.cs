using System.Text.Json;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// A request to place orders, signed once. The exchange accepts a cloid twice, so only the nonce keeps a retry from
/// doubling an order: every copy is the same bytes.
/// </summary>
internal sealed class OrderSubmission : Submission
{
    private readonly OrderServices _services;
    private readonly string[] _pairs;
    private readonly OrderEntry[] _entries;
    private readonly byte[] _body;
    private readonly long _expiresAfter;
    private readonly Settlement _settlement;

    public OrderSubmission(OrderServices services, IReadOnlyList<InFlightOrder> orders, OrderEntry[] entries, RequestWindow window)
    {
        _services = services;
        _pairs = [.. orders.Select(order => order.TradingPair)];
        _entries = entries;
        _body = services.Signer.Sign(new OrderAction(entries), window.Nonce, window.ExpiresAfter);
        _expiresAfter = window.ExpiresAfter;
        _settlement = new Settlement(services, window);
        Tickets = Array.ConvertAll(entries, entry => new OrderTicket { WireId = entry.Cloid! });
    }

    public override IReadOnlyList<OrderTicket> Tickets { get; }

    public override async Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
    {
        try
        {
            var sentAt = _services.Time.GetTimestamp();
            var (error, result) = await _services.Rest.ActAsync(
                _body,
                reply => (reply.Error, reply.Error is null ? Taken(reply, earlierCopyInDoubt) : null),
                cancellationToken).ConfigureAwait(false);
            return result ?? await RefusedAsync(error!, earlierCopyInDoubt, sentAt, cancellationToken).ConfigureAwait(false);
        }
        catch (HttpRequestException exception)
        {
            // Even a 429 may come from a gateway that had passed the request on.
            return SendResult.Unanswered(exception.Message);
        }
    }

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        _settlement.StepAsync(orders, cancellationToken);

    private SendResult Taken(ActionReply reply, bool earlierCopyInDoubt)
    {
        if (reply.LoneError is not { } error || (_entries.Length == 1 && ErrorTexts.IsFromMatching(error)))
        {
            return Answered(reply);
        }

        // Validation may come before the nonce is checked, so this speaks for no other copy and shuts none out.
        // Given as a refusal, it also fails nothing once the stream has shown an order of the request.
        var refusal = ErrorTexts.Explain(error, "order");
        _settlement.LastRefusal = refusal;
        return earlierCopyInDoubt ? SendResult.Spent(refusal.Message) : SendResult.Refused(refusal);
    }

    private SendResult Answered(ActionReply reply)
    {
        var reports = new List<OrderReport>(_entries.Length);
        foreach (var (index, status) in reply.Statuses(_entries.Length).Index())
        {
            if (ReplyTranslator.Placed(status, _pairs[index], _entries[index]) is { } report)
            {
                reports.Add(report);
            }
        }

        _settlement.MarkShutOut();
        return reports.Count > 0 ? SendResult.Answered(reports) : throw new JsonException("No status has a known shape.");
    }

    private async Task<SendResult> RefusedAsync(string error, bool earlierCopyInDoubt, long sentAt, CancellationToken cancellationToken)
    {
        var refusal = ErrorTexts.Explain(error, "request");
        var isExpired = ErrorTexts.IsExpired(error);
        _settlement.LastRefusal = isExpired && !earlierCopyInDoubt ? refusal : new Refusal(EndReason.NeverArrived, refusal.Message);
        if (ErrorTexts.BlamesClock(error))
        {
            _services.Clock.Doubt();
        }

        // These are the answers to a repeat, and something on the way may have repeated even the first copy.
        if (ErrorTexts.IsNonceUnusable(error)
            || (isExpired && (earlierCopyInDoubt || !await HadExpiredAtAsync(sentAt, cancellationToken).ConfigureAwait(false))))
        {
            _settlement.MarkShutOut();
            return SendResult.Spent(refusal.Message);
        }

        return SendResult.Refused(refusal);
    }

    /// <summary>Whether the exchange's time shows that the deadline had passed before the request left, so that no copy can have run.</summary>
    private async Task<bool> HadExpiredAtAsync(long sentAt, CancellationToken cancellationToken)
    {
        var exchangeTime = await _services.Clock.ReadAsync(cancellationToken).ConfigureAwait(false);
        return exchangeTime - _services.Time.GetElapsedTime(sentAt).TotalMilliseconds > _expiresAfter;
    }
}
