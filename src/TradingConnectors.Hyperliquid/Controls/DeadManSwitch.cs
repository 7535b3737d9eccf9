using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>Keeps the exchange's scheduled cancel a set time ahead, so that it fires only if this process dies or is cut off.</summary>
internal sealed class DeadManSwitch(TimeSpan delay, ActionSender sender, ExchangeClock clock, TimeProvider time, ILogger logger) : IAsyncDisposable
{
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _stop = new();
    private Task? _renewing;
    private volatile bool _mayBeArmed;
    private volatile bool _isStopClean;

    /// <exception cref="VenueSetupException">The exchange refused.</exception>
    /// <exception cref="HttpRequestException">Another attempt may succeed, and this one may have.</exception>
    public async Task ArmAsync(CancellationToken cancellationToken)
    {
        await clock.ResolveDoubtAsync(RequestPriority.Cancel, cancellationToken).ConfigureAwait(false);
        var wasArmed = _mayBeArmed;
        _mayBeArmed = true;
        var error = await ScheduleAsync(delay, cancellationToken).ConfigureAwait(false);
        if (error is not null && ErrorTexts.IsAddressLimit(error))
        {
            // A bot that could not start could not close its positions either.
            logger.NotRenewed(ErrorTexts.Explain(error, "request").Message);
        }
        else if (error is not null)
        {
            if (ErrorTexts.IsNonceUnusable(error) || ErrorTexts.BlamesClock(error))
            {
                throw new HttpRequestException(ErrorTexts.Explain(error, "dead-man switch").Message);
            }

            _mayBeArmed = wasArmed;
            throw new VenueSetupException(ErrorTexts.LacksVolumeForScheduledCancel(error)
                ? $"The account has traded too little for a dead-man switch, so leave HyperliquidOptions.CancelAllAfter out. Hyperliquid says: {Causes.Quote(error)}"
                : ErrorTexts.Explain(error, "dead-man switch").Message);
        }

        _renewing ??= RenewAsync(error is null ? delay / 3 : RetryPause, _stop.Token);
    }

    /// <summary>Only after this does disposal disarm the switch.</summary>
    public void NoteCleanStop() => _isStopClean = true;

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await (_renewing ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        if (!_mayBeArmed)
        {
            return;
        }

        if ((_isStopClean ? await TryScheduleAsync(ahead: null).ConfigureAwait(false) : "The start did not finish, or some cancels did not get through.") is { } cause)
        {
            logger.LeftArmed(cause);
        }
    }

    private async Task RenewAsync(TimeSpan pause, CancellationToken stop)
    {
        while (true)
        {
            await Task.Delay(pause, time, stop).ConfigureAwait(false);

            // A stop waits for this, or it could overtake the disarming and arm the switch again.
            var cause = sender.Precedence ?? await TryScheduleAsync(delay).ConfigureAwait(false);
            pause = cause is null ? delay / 3 : RetryPause;
            if (cause is not null)
            {
                logger.NotRenewed(cause);
            }
        }
    }

    /// <summary>Null if the exchange took the change, and otherwise a sentence that says why not.</summary>
    private async Task<string?> TryScheduleAsync(TimeSpan? ahead)
    {
        // This limit is on the real clock, because a test's clock may never move again once it stops.
        using var limit = new CancellationTokenSource(delay / 3 < LongestAttempt ? delay / 3 : LongestAttempt);
        try
        {
            await clock.ResolveDoubtAsync(RequestPriority.Cancel, limit.Token).ConfigureAwait(false);
            return await ScheduleAsync(ahead, limit.Token).ConfigureAwait(false) is { } error ? ErrorTexts.Explain(error, "request").Message : null;
        }
        catch (Exception exception) when (exception is HttpRequestException or OperationCanceledException)
        {
            return limit.IsCancellationRequested ? "No answer came in time." : exception.Message;
        }
    }

    private async Task<string?> ScheduleAsync(TimeSpan? ahead, CancellationToken cancellationToken)
    {
        await sender.ReserveAsync(new ActionCost(ActionKind.Housekeeping), cancellationToken).ConfigureAwait(false);
        var (body, _) = sender.SignOnce(new ScheduleCancelAction(clock.Now + (long?)ahead?.TotalMilliseconds));
        return (await sender.SendAsync(body, ActionKind.Housekeeping, cancellationToken).ConfigureAwait(false)).Error;
    }
}
