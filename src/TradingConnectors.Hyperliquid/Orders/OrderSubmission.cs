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
    private readonly Settlement _settlement;

    public OrderSubmission(OrderServices services, IReadOnlyList<InFlightOrder> orders, OrderEntry[] entries, RequestWindow window)
    {
        _services = services;
        _pairs = [.. orders.Select(order => order.TradingPair)];
        _entries = entries;
        _body = services.Signer.Sign(new OrderAction(entries), window.Nonce, window.ExpiresAfter);
        _settlement = new Settlement(services, window);
        Tickets = Array.ConvertAll(entries, entry => new OrderTicket { WireId = entry.Cloid! });
    }

    public override IReadOnlyList<OrderTicket> Tickets { get; }

    public override async Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
    {
        try
        {
            return await _services.Rest.ActAsync(
                _body,
                reply => reply.Error is { } error ? Refused(error, earlierCopyInDoubt) : Answered(reply),
                cancellationToken).ConfigureAwait(false);
        }
        catch (HttpRequestException exception)
        {
            // Even a 429 may come from a gateway that had passed the request on.
            return SendResult.Unanswered(exception.Message);
        }
    }

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        _settlement.StepAsync(orders, cancellationToken);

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

    private SendResult Refused(string error, bool earlierCopyInDoubt)
    {
        var refusal = ErrorTexts.Explain(error, "request");
        _settlement.LastRefusal = new Refusal(EndReason.NeverArrived, refusal.Message);
        var isExpired = ErrorTexts.IsExpired(error);
        if (isExpired)
        {
            _services.Clock.Doubt();
        }

        // A duplicate is never taken as a refusal, even of the first copy: something on the way may have repeated it.
        if (ErrorTexts.IsDuplicateNonce(error) || (earlierCopyInDoubt && (isExpired || ErrorTexts.IsNonceUnusable(error))))
        {
            _settlement.MarkShutOut();
            return SendResult.Spent(refusal.Message);
        }

        return SendResult.Refused(refusal);
    }
}
