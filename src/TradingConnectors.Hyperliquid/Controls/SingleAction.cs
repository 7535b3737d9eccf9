using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Runs an action that has no result, at most once: it is signed once, and every retry is the same bytes.</summary>
internal sealed class SingleAction(ActionSender sender, Attempts attempts, TimeProvider time)
{
    private const int MaxCopies = 3;
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);

    /// <summary>Returns true if the exchange confirmed the action, and false if it may or may not have run.</summary>
    /// <exception cref="HyperliquidActionException">It did not run, and never will.</exception>
    public async Task<bool> RunAsync(ExchangeAction action, string thing, CancellationToken cancellationToken)
    {
        if (await sender.ReserveAsync(new ActionCost(ActionKind.Ordinary), cancellationToken).ConfigureAwait(false) is { } refusal)
        {
            throw new HyperliquidActionException($"The {thing} was not made. {refusal.Message}", mayHaveRun: false);
        }

        var (body, window) = sender.SignOnce(action);
        var reply = await attempts.TryAsync(token => sender.SendAsync(body, ActionKind.Ordinary, token), cancellationToken).ConfigureAwait(false);

        // The last two answer a repeat, and something on the way may have repeated even the first copy.
        if (reply?.Error is { } error && !ErrorTexts.IsNonceUnusable(error) && !ErrorTexts.IsExpired(error))
        {
            throw new HyperliquidActionException(ErrorTexts.Explain(error, thing).Message, mayHaveRun: false);
        }

        for (var copies = 1; reply is null && copies < MaxCopies; copies++)
        {
            await Task.Delay(RetryPause, time, cancellationToken).ConfigureAwait(false);
            reply = await attempts.TryAsync(token => ResendAsync(body, token), cancellationToken).ConfigureAwait(false);
        }

        if (reply is { IsPlainSuccess: true })
        {
            return true;
        }

        var isSpent = reply?.Error is { } last && ErrorTexts.IsNonceUnusable(last);
        return !isSpent && await attempts.TryAsync(token => sender.SpendNonceAsync(window.Nonce, token), cancellationToken).ConfigureAwait(false) is { IsPlainSuccess: true }
            ? throw new HyperliquidActionException($"The {thing} did not run on Hyperliquid: its nonce was still unused, and has been spent so that it never will.", mayHaveRun: false)
            : false;
    }

    private async Task<ActionReply> ResendAsync(byte[] body, CancellationToken cancellationToken)
    {
        await sender.WaitForRoomAsync(RequestPriority.Trading, cancellationToken).ConfigureAwait(false);
        return await sender.SendAsync(body, ActionKind.Ordinary, cancellationToken).ConfigureAwait(false);
    }
}
