using System.Diagnostics.CodeAnalysis;
using TradingConnectors.Tracking;

namespace TradingConnectors.Runtime;

/// <summary>Stops a connector, once. Every step has a bound, so that a venue, listener or logger that hangs cannot keep the process alive.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The token source has no timer or handle, and a later stop may still cancel it.")]
internal sealed class Shutdown(ConnectorCore core, Canceller canceller)
{
    private readonly CancellationTokenSource _impatience = new();
    private volatile bool _hasStartSucceeded;
    private bool _keepsProtectiveOrders = core.Options.KeepProtectiveOrdersOnStop;
    private Task<IReadOnlyList<InFlightOrder>>? _stop;

    public void NoteStartSucceeded() => _hasStartSucceeded = true;

    /// <summary>No new order is taken once this returns. Later calls share the first one's result.</summary>
    public Task<IReadOnlyList<InFlightOrder>> RunAsync(bool isDisposing, CancellationToken cancellationToken)
    {
        // A connector that never reached the exchange leaves a journal's orders as it found them.
        var stop = core.Locked(() => _stop ??= Begin(touchesOrders: core.Status.HasBaseline, isDisposing));
        return core.Work.Call(async () =>
        {
            using (cancellationToken.UnsafeRegister(_ => _impatience.Cancel(), null))
            {
                return await stop;
            }
        });
    }

    /// <summary>The start's token has fired. The strategy never ran, so its protective orders stay whatever the options say.</summary>
    public void AbortStart()
    {
        lock (core.Gate)
        {
            _keepsProtectiveOrders |= _stop is null;
        }

        _ = RunAsync(isDisposing: true, new CancellationToken(canceled: true));
    }

    /// <summary>Stops, and leaves a journal's orders for a start that succeeds.</summary>
    public Task AfterFailedStartAsync() => core.Locked(() => _stop ??= Begin(touchesOrders: false, isDisposing: true));

    private static bool IsAtRest(TrackedOrder order) => order.IsDone || (order.IsAcknowledged && order.IsWorking && !order.IsOwedNews);

    private Task<IReadOnlyList<InFlightOrder>> Begin(bool touchesOrders, bool isDisposing)
    {
        core.Status.IsStopping = true;
        core.Status.IsTakenWhileStopping = touchesOrders ? order => order.IsExit && Stays(order) : null;
        var live = touchesOrders ? core.Tracker.Orders.LiveParts() : [];
        var protectedPairs = core.Account.Positions.Open.Where(position => Protection.HasStopLoss(position, live)).Select(position => position.TradingPair).ToList();
        canceller.BeginStop();
        live.FindAll(order => !order.IsExternal).ForEach(WindDown);
        canceller.Hurry();
        return core.Work.Call(async () =>
        {
            if (touchesOrders)
            {
                await WaitForOrdersAsync(isDisposing);
            }

            await CloseAsync(touchesOrders);
            return await ReportAsync(protectedPairs);
        });
    }

    private bool IsProtective(TrackedOrder order) => Protection.IsProtective(order.Terms, core.Account.Positions.Of(order.Terms.TradingPair));

    private bool Stays(TrackedOrder order) =>
        order is { IsExit: true, IsImmediate: true } || order.Terms.KeepOnStop || !core.Options.CancelOnStop || (_keepsProtectiveOrders && IsProtective(order));

    private void WindDown(TrackedOrder order)
    {
        var stays = Stays(order);
        if (order.IsUnsent && !(stays && (order.IsExit || IsProtective(order))))
        {
            core.Tracker.Fail(order, Refusals.Stopped);
        }
        else if (!stays)
        {
            canceller.Request(order);
        }
    }

    private async Task WaitForOrdersAsync(bool isDisposing)
    {
        await WithinAsync(core.Options.StopTimeout, WaitAsync, _impatience.Token);
        TakeNoMoreExits();
        if (_impatience.IsCancellationRequested)
        {
            // The caller's token ends only the wait. A program may exit as soon as the stop returns, so the cancels have to leave first.
            var attempt = TimeSpan.FromTicks(Math.Min(core.Options.AttemptTimeout.Ticks, core.Options.StopStepTimeout.Ticks));
            await WithinAsync(attempt, token => core.FirstAttempts.UntilBelowAsync(1, token), CancellationToken.None);
        }

        // An order can fill while its cancel is on the way, and the strategy may then close the position. A second round waits for that close.
        async Task WaitAsync(CancellationToken token)
        {
            await WaitOnceAsync(token);
            TakeNoMoreExits();
            await WaitOnceAsync(token);
        }

        async Task WaitOnceAsync(CancellationToken token)
        {
            await core.FirstAttempts.UntilBelowAsync(1, token);
            if (!(isDisposing && core.Venue.IsSteppedByCaller))
            {
                await core.UntilAllAsync(core.Locked(() => core.Tracker.Orders.LiveParts().FindAll(order => !order.IsExternal || order.Cancel is not null)), IsAtRest, token);
            }
        }
    }

    private void TakeNoMoreExits()
    {
        lock (core.Gate)
        {
            core.Status.IsTakenWhileStopping = null;
        }
    }

    // The limit runs on the real clock too, because a test's clock may never move again.
    private async Task WithinAsync(TimeSpan time, Func<CancellationToken, Task> wait, CancellationToken cancellationToken)
    {
        using var realLimit = new CancellationTokenSource(time);
        using var limit = new CancellationTokenSource(time, core.Clock.Provider);
        using var any = CancellationTokenSource.CreateLinkedTokenSource(realLimit.Token, limit.Token, cancellationToken);
        await wait(any.Token);
    }

    private async Task CloseAsync(bool touchesOrders)
    {
        await StepAsync("ending the calls to the venue", () =>
        {
            core.Work.Dispose();
            return core.Work.UntilEndedAsync();
        });
        var isClean = _hasStartSucceeded && !core.Locked(() => core.Tracker.Orders.LiveParts().Exists(order => order is { IsWorking: true, Cancel.IsAccepted: false }));
        if (isClean)
        {
            await StepAsync("telling the venue that the stop is clean", () =>
            {
                core.Venue.NoteCleanStop();
                return Task.CompletedTask;
            });
        }

        await StepAsync("closing the venue", () => core.Venue.DisposeAsync().AsTask());
        lock (core.Gate)
        {
            core.Tracker.Orders.LiveParts().FindAll(order => touchesOrders && order.IsUnsent).ForEach(order => core.Tracker.Fail(order, Refusals.Stopped));

            // A journal keeps a fill whose owner is not known yet, and the next run finds that out.
            if (core.Journal is not { Fault: null })
            {
                core.Tracker.ReleaseAllHeld();
            }
        }

        // The journal's store bounds this itself: it fails a commit that stalls.
        if (core.Journal is { } journal)
        {
            await journal.CloseAsync();
        }

        lock (core.Gate)
        {
            core.Events.End();
            core.Telemetry.Close();
            core.Books.Clear();
            core.Prices.Clear();
            core.Trades.End();
        }
    }

    // On a task of its own, since a venue may block before it returns one. A test's clock that jumps must not cut a step short.
    private async Task StepAsync(string step, Func<Task> run)
    {
        var running = core.Work.Call(run);
        try
        {
            await running.WaitAsync(TimeSpan.FromTicks(Math.Max(core.Options.StopStepTimeout.Ticks, core.Options.AttemptTimeout.Ticks)));
        }
        catch (TimeoutException) when (!running.IsCompleted)
        {
            core.Logger.StopStepTimedOut(step);
        }
        catch (Exception error)
        {
            core.Logger.WorkFailed(error);
        }
    }

    private async Task<IReadOnlyList<InFlightOrder>> ReportAsync(List<string> protectedPairs)
    {
        // A program may exit as soon as this returns. The wait is bounded, because a callback may itself be waiting for the stop.
        using var listenerLimit = new CancellationTokenSource(core.Options.StopStepTimeout);
        await core.Listeners.UntilBelowAsync(1, listenerLimit.Token);
        List<InFlightOrder> left;
        lock (core.Gate)
        {
            var live = core.Tracker.Orders.Live();
            left = live.FindAll(order => !order.IsExternal || order.Cancel is not null).ConvertAll(order => order.Snapshot());
            foreach (var position in protectedPairs.Select(core.Account.Positions.Of).Where(position => position.Amount != 0 && !Protection.HasStopLoss(position, live)))
            {
                core.Logger.PositionUnprotected(Decimals.Trim(position.Amount), position.TradingPair);
            }

            var unintended = left.Count(order => !order.KeepOnStop || order.IsUnconfirmed);
            if (unintended > 0)
            {
                core.Logger.StoppedWithOrders(unintended);
            }
        }

        await core.LoggerFactory.Flushed.WaitAsync(core.Options.StopStepTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return left;
    }
}
