using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Keeps the exchange's scheduled cancel a set time ahead, so that it fires only if this process dies or is cut off.</summary>
internal sealed class DeadManSwitch(TimeSpan delay, ActionSender sender, ExchangeClock clock, TimeProvider time, ILogger logger) : IAsyncDisposable
{
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentDictionary<ClientOrderId, long> _unansweredCancels = new();
    private Task? _renewing;
    private volatile bool _mayBeArmed;
    private volatile bool _hasTakenOver;

    /// <exception cref="VenueSetupException">The exchange refused.</exception>
    /// <exception cref="HttpRequestException">Another attempt may succeed, and this one may have.</exception>
    public async Task ArmAsync(CancellationToken cancellationToken)
    {
        await clock.ResolveDoubtAsync(cancellationToken).ConfigureAwait(false);
        var wasArmed = _mayBeArmed;
        _mayBeArmed = true;
        if (await ScheduleAsync(delay, cancellationToken).ConfigureAwait(false) is { } error)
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

        _renewing ??= RenewAsync(_stop.Token);
    }

    /// <summary>The connector has come far enough to answer for the account's orders. Until then the switch may be all that covers those of a crashed run.</summary>
    public void NoteTakeOver() => _hasTakenOver = true;

    /// <summary>Sends cancels, and notes those that the exchange does not take: a stop that leaves such an order behind is not clean.</summary>
    public async Task<IReadOnlyList<CancelReply>> WatchAsync(IReadOnlyList<SentOrder> orders, Task<IReadOnlyList<CancelReply>> cancel)
    {
        NoteTakeOver();
        foreach (var order in orders)
        {
            _unansweredCancels[order.Order.ClientOrderId] = time.GetTimestamp();
        }

        var replies = await cancel.ConfigureAwait(false);
        foreach (var (order, _) in orders.Zip(replies).Where(each => each.Second == CancelReply.Accepted || each.Second == CancelReply.NotFound))
        {
            _unansweredCancels.TryRemove(order.Order.ClientOrderId, out _);
        }

        return replies;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await (_renewing ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        ForgetOldCancels();
        if (!_mayBeArmed)
        {
            return;
        }

        var objection = !_hasTakenOver ? "The start did not finish." : _unansweredCancels.IsEmpty ? null : "Some cancels did not get through.";
        if ((objection ?? await TryScheduleAsync(ahead: null).ConfigureAwait(false)) is { } cause)
        {
            logger.LeftArmed(cause);
        }
    }

    private async Task RenewAsync(CancellationToken stop)
    {
        for (var pause = delay / 3; ;)
        {
            await Task.Delay(pause, time, stop).ConfigureAwait(false);
            ForgetOldCancels();

            // A stop waits for this, or it could overtake the disarming and arm the switch again.
            var cause = await TryScheduleAsync(delay).ConfigureAwait(false);
            pause = cause is null ? delay / 3 : RetryPause;
            if (cause is not null)
            {
                logger.NotRenewed(cause);
            }
        }
    }

    // The connector repeats a cancel within seconds for as long as its order lives.
    private void ForgetOldCancels()
    {
        foreach (var entry in _unansweredCancels.Where(entry => time.GetElapsedTime(entry.Value) > TimeSpan.FromMinutes(1)))
        {
            _unansweredCancels.TryRemove(entry);
        }
    }

    /// <summary>Null if the exchange took the change, and otherwise a sentence that says why not.</summary>
    private async Task<string?> TryScheduleAsync(TimeSpan? ahead)
    {
        // This limit is on the real clock, because a test's clock may never move again once it stops.
        using var limit = new CancellationTokenSource(delay / 3 < LongestAttempt ? delay / 3 : LongestAttempt);
        try
        {
            await clock.ResolveDoubtAsync(limit.Token).ConfigureAwait(false);
            return await ScheduleAsync(ahead, limit.Token).ConfigureAwait(false) is { } error ? ErrorTexts.Explain(error, "request").Message : null;
        }
        catch (Exception exception) when (exception is HttpRequestException or OperationCanceledException)
        {
            return limit.IsCancellationRequested ? "No answer came in time." : exception.Message;
        }
    }

    private async Task<string?> ScheduleAsync(TimeSpan? ahead, CancellationToken cancellationToken)
    {
        await sender.WaitForRoomAsync(RequestPriority.Cancel, cancellationToken).ConfigureAwait(false);
        var (body, _) = sender.SignOnce(new ScheduleCancelAction(clock.Now + (long?)ahead?.TotalMilliseconds));
        return (await sender.SendAsync(body, cancellationToken).ConfigureAwait(false)).Error;
    }
}
