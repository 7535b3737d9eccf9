using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// A request that is signed once. The exchange accepts a cloid twice and a TWAP has none, so only the nonce keeps a retry
/// from doubling an order: every copy is the same bytes.
/// </summary>
internal abstract class SignedSubmission : Submission
{
    private readonly OrderServices _services;
    private readonly byte[] _body;
    private readonly ActionCost _cost;
    private bool _hasRoom = true;

    /// <summary>Signs the action, for whose first copy room has been reserved.</summary>
    protected SignedSubmission(OrderServices services, ExchangeAction action, ActionCost cost, Func<RequestWindow, RequestSearch> search)
    {
        _services = services;
        _cost = cost;
        (_body, Window) = services.Sender.SignOnce(action);
        Resolver = new RequestResolver(services, Window, search);
    }

    protected RequestWindow Window { get; }

    protected RequestResolver Resolver { get; }

    public override async Task<SendResult> SendAsync(bool earlierCopyInDoubt, CancellationToken cancellationToken)
    {
        if (!Interlocked.Exchange(ref _hasRoom, false))
        {
            await _services.Sender.WaitForRoomAsync(_cost, cancellationToken).ConfigureAwait(false);
        }

        try
        {
            var sentAt = _services.Time.GetTimestamp();
            var reply = await _services.Sender.SendAsync(_body, _cost.Kind, cancellationToken).ConfigureAwait(false);
            return reply.Error is { } error
                ? await RefusedAsync(error, earlierCopyInDoubt, sentAt, cancellationToken).ConfigureAwait(false)
                : reply.Translate(taken => Taken(taken, earlierCopyInDoubt, sentAt));
        }
        catch (HttpRequestException exception)
        {
            // Even a 429 may come from a gateway that had passed the request on.
            return SendResult.Unanswered(exception.Message);
        }
    }

    public override Task<IReadOnlyList<OrderReport>> SettleAsync(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken) =>
        Resolver.StepAsync(orders, cancellationToken);

    /// <summary>What a reply shows that does not refuse the request whole. It throws if that cannot be read.</summary>
    protected abstract SendResult Taken(ActionReply reply, bool earlierCopyInDoubt, long sentAt);

    /// <summary>The request as a whole has this one error in place of its statuses.</summary>
    protected SendResult Invalid(string error, bool mayHaveRun)
    {
        // Validation may come before the nonce is checked, so this speaks for no other copy and shuts none out.
        // Given as a refusal, it also fails nothing once the stream has shown an order of the request.
        var refusal = ErrorTexts.Explain(error, "order");
        Resolver.LastRefusal = refusal;
        return mayHaveRun ? SendResult.Spent(refusal.Message) : SendResult.Refused(refusal);
    }

    /// <summary>Whether a request may have run in part although it got this one error.</summary>
    protected virtual bool MayHaveRunInPart(string error) => false;

    private async Task<SendResult> RefusedAsync(string error, bool earlierCopyInDoubt, long sentAt, CancellationToken cancellationToken)
    {
        if (MayHaveRunInPart(error))
        {
            return Invalid(error, mayHaveRun: true);
        }

        var refusal = ErrorTexts.Explain(error, "request");
        var isExpired = ErrorTexts.IsExpired(error);
        Resolver.LastRefusal = isExpired && !earlierCopyInDoubt ? refusal : new Refusal(EndReason.NeverArrived, refusal.Message);

        // These are the answers to a repeat, and something on the way may have repeated even the first copy.
        if (ErrorTexts.IsNonceUnusable(error)
            || (isExpired && (earlierCopyInDoubt || !await HadExpiredAtAsync(sentAt, cancellationToken).ConfigureAwait(false))))
        {
            Resolver.MarkShutOut();
            return SendResult.Spent(refusal.Message);
        }

        return SendResult.Refused(refusal);
    }

    /// <summary>Whether the exchange's time shows that the deadline had passed before the request left, so that no copy can have run.</summary>
    private async Task<bool> HadExpiredAtAsync(long sentAt, CancellationToken cancellationToken)
    {
        var exchangeTime = await _services.Clock.ReadAsync(cancellationToken).ConfigureAwait(false);
        return exchangeTime - _services.Time.GetElapsedTime(sentAt).TotalMilliseconds > Window.ExpiresAfter;
    }
}
