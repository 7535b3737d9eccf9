using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;

namespace TradingConnectors;

/// <summary>Stops a connector, once. Every step has a bound, so that a venue, listener or logger that hangs cannot keep the process alive.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no timer or handle, and a later stop may still cancel it.")]
internal sealed class Shutdown(
    ConnectorOptions options, StateGate gate, Venue venue, Waits waits, JournalWriter? journal, EventHub events, TradeReaders trades, Recorder telemetry,
    AsyncCounter listeners, LogQueue loggers, ILogger logger, Clock clock, BackgroundWork work)
{
    private readonly CancellationTokenSource _impatience = new();
    private volatile bool _hasStartSucceeded;
    private Lazy<Task<IReadOnlyList<InFlightOrder>>>? _stop;

    public void NoteStartSucceeded() => _hasStartSucceeded = true;

    /// <summary>No ordinary order is taken once this returns. Later calls share the first one's result.</summary>
    public Task<IReadOnlyList<InFlightOrder>> RunAsync(bool isDisposing, CancellationToken cancellationToken)
    {
        var stop = Begin(mayTouchOrders: true, keepsProtectiveOrders: false, isDisposing);
        return work.Call(async () =>
        {
            using var registration = cancellationToken.UnsafeRegister(_ => _impatience.Cancel(), null);
            return await stop;
        });
    }

    /// <summary>The start's token has fired: stops without waiting. The strategy never ran, so its protective orders stay whatever the options say.</summary>
    public void AbortStart()
    {
        _ = Begin(mayTouchOrders: true, keepsProtectiveOrders: true, isDisposing: true);
        _impatience.Cancel();
    }

    /// <summary>Stops, and leaves a journal's orders for a start that succeeds.</summary>
    public Task AfterFailedStartAsync() => Begin(mayTouchOrders: false, keepsProtectiveOrders: false, isDisposing: true);

    private Task<IReadOnlyList<InFlightOrder>> Begin(bool mayTouchOrders, bool keepsProtectiveOrders, bool isDisposing)
    {
        var stop = new Lazy<Task<IReadOnlyList<InFlightOrder>>>(() =>
        {
            gate.Update(state => state.WindDown.Begin(mayTouchOrders && venue.Access == AccountAccess.Trading, keepsProtectiveOrders));
            return work.Call(() => StopAsync(isDisposing));
        });
        return (Interlocked.CompareExchange(ref _stop, stop, null) ?? stop).Value;
    }

    private async Task<IReadOnlyList<InFlightOrder>> StopAsync(bool isDisposing)
    {
        if (gate.Read(state => state.WindDown.TouchesOrders))
        {
            await WaitForOrdersAsync(isDisposing);
        }

        await CloseVenueAsync();
        gate.Update(state => state.WindDown.End(isJournalled: journal is not null && state.Journal.Fault is null));
        if (journal is not null)
        {
            await journal.CloseAsync();
        }

        gate.Update(state => state.ForgetMarketData());
        events.End();
        trades.End();
        telemetry.Close(gate.Read(state => state.WindDown.Left));

        // A program may exit as soon as this returns. The wait is bounded, because a callback may itself be waiting for the stop.
        using var listenerLimit = new CancellationTokenSource(options.StopStepTimeout);
        await listeners.UntilZeroAsync(listenerLimit.Token);
        return await ReportAsync();
    }

    private async Task WaitForOrdersAsync(bool isDisposing)
    {
        await WithinAsync(options.StopTimeout, WaitTwiceAsync, _impatience.Token);
        gate.Update(state => state.WindDown.TakeNoMoreExits());
        if (_impatience.IsCancellationRequested)
        {
            // The caller's token ends only the wait. A program may exit as soon as the stop returns, so the cancels have to leave first.
            await WithinAsync(Clock.Min(options.AttemptTimeout, options.StopStepTimeout), waits.UntilSentAsync, CancellationToken.None);
        }

        // An order can fill while its cancel is on the way, and the strategy may then close the position. The second round waits for that close.
        async Task WaitTwiceAsync(CancellationToken token)
        {
            await WaitAsync(token);
            gate.Update(state => state.WindDown.TakeNoMoreExits());
            await WaitAsync(token);
        }

        async Task WaitAsync(CancellationToken token)
        {
            await waits.UntilSentAsync(token);
            if (!(isDisposing && venue.IsSteppedByCaller))
            {
                await waits.UntilAllAsync(gate.Read(state => state.WindDown.Awaited), WindDown.IsAtRest, token);
            }
        }
    }

    // The limit runs on the real clock too, because a test's clock may never move again.
    private async Task WithinAsync(TimeSpan time, Func<CancellationToken, Task> wait, CancellationToken cancellationToken)
    {
        using var realLimit = new CancellationTokenSource(time);
        using var limit = new CancellationTokenSource(time, clock.Provider);
        using var any = CancellationTokenSource.CreateLinkedTokenSource(realLimit.Token, limit.Token, cancellationToken);
        await wait(any.Token);
    }

    private async Task CloseVenueAsync()
    {
        gate.Update(state => state.WindDown.StopSending());
        await StepAsync("ending the calls to the venue", () =>
        {
            work.Dispose();
            return work.UntilEndedAsync();
        });
        if (_hasStartSucceeded && !gate.Read(state => state.WindDown.HasUntakenCancel))
        {
            await StepAsync("telling the venue that the stop is clean", () =>
            {
                venue.NoteCleanStop();
                return Task.CompletedTask;
            });
        }

        await StepAsync("closing the venue", () => venue.DisposeAsync().AsTask());
    }

    // On a task of its own, since a venue may block before it returns one. A test's clock that jumps must not cut a step short.
    private async Task StepAsync(string step, Func<Task> run)
    {
        var running = work.Call(run);
        try
        {
            await running.WaitAsync(Clock.Max(options.StopStepTimeout, options.AttemptTimeout));
        }
        catch (TimeoutException) when (!running.IsCompleted)
        {
            logger.StopStepTimedOut(step);
        }
        catch (Exception error)
        {
            logger.WorkFailed(error);
        }
    }

    private async Task<IReadOnlyList<InFlightOrder>> ReportAsync()
    {
        var (left, unprotected) = gate.Read(state => (state.WindDown.Left, state.WindDown.Unprotected));
        unprotected.ForEach(position => logger.PositionUnprotected(Decimals.Trim(position.Amount), position.TradingPair));
        if (left.Count(order => !order.KeepOnStop || order.IsUnconfirmed) is > 0 and var count)
        {
            logger.StoppedWithOrders(count);
        }

        using var limit = new CancellationTokenSource(options.StopStepTimeout);
        await loggers.FlushAsync(limit.Token);
        return left;
    }
}
