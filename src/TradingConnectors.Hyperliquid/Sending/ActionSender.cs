using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Signs actions and carries them to the exchange within its limits. The bytes are the same on the socket and over HTTP.</summary>
internal sealed class ActionSender(VenueSettings settings, RestClient rest, SocketPosts? posts, RateLimiter? limiter, AccountLimits limits, ExchangeClock clock)
{
    // That of any batch under 40.
    private const int Weight = 1;

    /// <summary>The address of the key that signs; null if the account is only watched.</summary>
    public string? Signer { get; } = settings.Access == AccountAccess.Trading ? settings.Key.EthereumAddress : null;

    /// <summary>Why housekeeping has to wait, as a sentence; null if it need not.</summary>
    public string? Precedence => limits.Actions.IsClaimedByExit ? "The account's allowance of actions is spent, and its next slot is kept for a reduce-only order." : null;

    // Both throw for a watched account, so whatever asks, nothing can be signed for it.
    private ActionSigner Signing => field ??= new(settings.Key, settings.Network, settings.Vault);

    private NonceSource Nonces => field ??= NonceSource.For(settings.Key.EthereumAddress);

    /// <summary>Makes room for the first copy of a request, or says why there is none. It comes before signing, so that no wait eats into the deadline.</summary>
    public async ValueTask<Refusal?> ReserveAsync(ActionCost cost, CancellationToken cancellationToken)
    {
        if ((limits.Actions.ObjectionTo(cost) ?? limits.Daily.ObjectionTo(cost)) is { } objection)
        {
            return objection;
        }

        if (cost.Kind != ActionKind.Ordinary)
        {
            await WaitForRoomAsync(cost, cancellationToken).ConfigureAwait(false);
        }
        else if (limiter is not null && !await limiter.TryAcquireAsync(Weight, cost.Priority, settings.MaxRateLimitWait, cancellationToken).ConfigureAwait(false))
        {
            return RateLimitRefusal.Of(
                "Hyperliquid's limit for this IP address leaves no room for it within HyperliquidOptions.MaxRateLimitWait.",
                limiter.WaitFor(Weight, cost.Priority));
        }

        return limits.Actions.Spend(cost);
    }

    /// <summary>Waits for room for a request or a copy. A cancel is repeated until it gets through, but an exit that waited too long would fail.</summary>
    public ValueTask WaitForRoomAsync(ActionCost cost, CancellationToken cancellationToken) =>
        cost.Kind == ActionKind.Exit && limiter is not null ? limiter.SpendForExitAsync(Weight, cancellationToken) : WaitForRoomAsync(cost.Priority, cancellationToken);

    /// <summary>Waits for room for any other request.</summary>
    public ValueTask WaitForRoomAsync(RequestPriority priority, CancellationToken cancellationToken) =>
        limiter?.AcquireAsync(Weight, priority, cancellationToken) ?? ValueTask.CompletedTask;

    /// <summary>Signs an action that must run at most once, and only for a while.</summary>
    public (byte[] Body, RequestWindow Window) SignOnce(ExchangeAction action)
    {
        var now = clock.Now;
        var window = new RequestWindow(settings.Key.EthereumAddress, Nonces.Next(now), now, now + (long)settings.RequestLifetime.TotalMilliseconds);
        return (Signing.Sign(action, window.Nonce, window.ExpiresAfter), window);
    }

    /// <summary>Sends a cancel. One does no harm twice or late, so each is signed afresh and has no deadline.</summary>
    public async Task<ActionReply> CancelAsync(ExchangeAction action, int items, CancellationToken cancellationToken)
    {
        await ReserveAsync(new ActionCost(ActionKind.Cancel, items), cancellationToken).ConfigureAwait(false);
        return await SendAsync(Signing.Sign(action, Nonces.Next(clock.Now), expiresAfter: null), ActionKind.Cancel, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Sends a noop with the nonce of a request in doubt.</summary>
    public async Task<ActionReply> SpendNonceAsync(long nonce, CancellationToken cancellationToken)
    {
        if (Precedence is { } cause)
        {
            return new ActionReply(cause, default);
        }

        await WaitForRoomAsync(RequestPriority.Inquiry, cancellationToken).ConfigureAwait(false);
        limits.Actions.Spend(new ActionCost(ActionKind.Housekeeping));
        return await SendAsync(Signing.Sign(new NoopAction(), nonce, expiresAfter: null), ActionKind.Housekeeping, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Sends exactly these bytes, once. Room has been made for them.</summary>
    /// <exception cref="HttpRequestException">The request may have run, and no answer says so.</exception>
    public async Task<ActionReply> SendAsync(byte[] signedBody, ActionKind kind, CancellationToken cancellationToken)
    {
        limits.Daily.Spend();
        var reply = posts is null ? null : await posts.TryActAsync(signedBody, kind, cancellationToken).ConfigureAwait(false);
        reply ??= await rest.ActAsync(signedBody, cancellationToken).ConfigureAwait(false);
        limits.Actions.Note(kind, reply);
        if (reply.Error is { } error)
        {
            clock.NoteRefusal(error);
        }

        return reply;
    }
}
