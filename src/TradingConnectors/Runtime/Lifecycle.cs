using TradingConnectors.Reconciliation;
using TradingConnectors.Sending;
using TradingConnectors.Tracking;

namespace TradingConnectors.Runtime;

/// <summary>Starts a connector's parts, keeps their time, and stops them. Each happens once.</summary>
internal sealed class Lifecycle
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan ListenerTimeout = TimeSpan.FromSeconds(5);

    private readonly ConnectorCore _core;
    private readonly OrderQueue _queue;
    private readonly Canceller _canceller;
    private readonly Modifier _modifier;
    private readonly Reconciler _reconciler;
    private readonly OrderInquiries _inquiries;
    private readonly StreamListener _stream;
    private readonly Recovery _recovery;
    private bool _wasStarted;
    private volatile bool _hasStartSucceeded;
    private Task<IReadOnlyList<InFlightOrder>>? _stop;

    public Lifecycle(ConnectorCore core, OrderQueue queue, Canceller canceller, Modifier modifier)
    {
        _core = core;
        _queue = queue;
        _canceller = canceller;
        _modifier = modifier;
        _reconciler = new Reconciler(core);
        _inquiries = new OrderInquiries(core);
        _stream = new StreamListener(core, _reconciler, canceller);
        _recovery = new Recovery(core, queue.Settler, _reconciler, _inquiries);
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        lock (_core.Gate)
        {
            if (_wasStarted || _stop is not null)
            {
                throw new InvalidOperationException("A connector starts once; to start again, make a new one with a new venue.");
            }

            _wasStarted = true;
            return _core.Work.Call(() => RunStartAsync(cancellationToken));
        }
    }

    /// <summary>No new order is taken once this returns. Later calls share the first one's result.</summary>
    public Task<IReadOnlyList<InFlightOrder>> StopAsync(bool isDisposing, CancellationToken cancellationToken)
    {
        lock (_core.Gate)
        {
            if (_stop is null)
            {
                _core.Status.IsStopping = true;

                // A connector that never reached the exchange leaves a journal's orders as it found them.
                var own = _core.Tracker.Orders.LiveParts().FindAll(order => !order.IsExternal && _core.Status.HasBaseline);
                own.ForEach(WindDown);
                _canceller.Hurry();
                _stop = _core.Work.Call(() => RunStopAsync(own, isDisposing));
            }

            var stop = _stop;
            return _core.Work.Call(async () =>
            {
                // The wait for orders ends with the work's token.
                using (cancellationToken.UnsafeRegister(_ => _core.Work.Dispose(), null))
                {
                    return await stop;
                }
            });
        }
    }

    public ConnectorHealth ReadHealth() => _core.Locked(() => new ConnectorHealth
    {
        IsReady = _core.Status.IsReady,
        IsStreamUp = _core.Status is { HasStarted: true, IsStreamUp: true } && !_core.Work.Token.IsCancellationRequested,
        IsJournalFailing = _core.Journal?.Fault is not null,
        Mode = _core.Risk.Mode,
        OpenOrderCount = _core.Tracker.Orders.LiveCount,
        QueuedOrderCount = _queue.Waiting,
        UnconfirmedOrderCount = _core.Tracker.Story.Unconfirmed.Count,
        OldestUnconfirmedAge = _core.Tracker.Story.Unconfirmed.OldestAge,
    });

    private async Task RunStartAsync(CancellationToken cancellationToken)
    {
        try
        {
            // Every call to the venue ends with the work's token, so giving up on the start is the same as stopping.
            using (cancellationToken.UnsafeRegister(_ => _core.Work.Dispose(), null))
            {
                await ConnectAsync();
            }

            cancellationToken.ThrowIfCancellationRequested();
            _hasStartSucceeded = true;
        }
        catch (Exception error)
        {
            await StopAsync(isDisposing: true, CancellationToken.None);
            cancellationToken.ThrowIfCancellationRequested();
            throw error as ConnectorException ?? new ConnectorException($"Could not start on {_core.Venue.Name}: {VenueCalls.Describe(error)}", error);
        }
    }

    private async Task ConnectAsync()
    {
        var steps = new StartSteps(_core);
        await steps.ConnectAsync(token => _core.Venue.ConnectAsync(_stream, token));
        _core.Markets.Replace(await steps.ReadAsync("read the trading rules", _core.Venue.GetTradingRulesAsync));
        foreach (var pair in _core.Options.TradingPairs)
        {
            await steps.RepeatAsync("watch a book", () => _core.Watcher.WatchBookAsync(pair, CancellationToken.None));
        }

        await _core.Risk.StartAsync(steps);
        var isRecovering = _core.Locked(() => _core.Status.IsRecovering);
        var epoch = isRecovering ? Baseline.Resume(_core, _stream) : await Baseline.LoadAsync(_core, _stream, steps);
        var ticker = _core.Clock.Provider.CreateTimer(_ => Tick(), null, TickInterval, TickInterval);
        _core.Work.Token.UnsafeRegister(_ => ticker.Dispose(), null);
        lock (_core.Gate)
        {
            if (_core.Status.IsStopping || _core.Work.Token.IsCancellationRequested)
            {
                throw new OperationCanceledException("the connector was stopped.");
            }

            _core.Work.Start(_queue.RunAsync);
            _reconciler.Start();
            _core.Status.Started(epoch);

            // Orders placed elsewhere may be someone's way out of the trouble that the switch was thrown for.
            _canceller.RequestForbidden(includeExternal: false);
            if (isRecovering)
            {
                _recovery.Start();
            }
        }

        await (isRecovering ? _recovery.WaitAsync() : Task.CompletedTask);
    }

    private void Tick()
    {
        lock (_core.Gate)
        {
            _canceller.Tick();
            _modifier.Tick();
            _inquiries.Tick();
            _reconciler.Tick();
        }
    }

    private void WindDown(TrackedOrder order)
    {
        if (order.IsUnsent)
        {
            _core.Tracker.Fail(order, Refusals.Stopped);
        }
        else if (_core.Options.CancelOnStop)
        {
            _canceller.Request(order);
        }
    }

    private async Task<IReadOnlyList<InFlightOrder>> RunStopAsync(List<TrackedOrder> own, bool isDisposing)
    {
        await WaitForOrdersAsync(own, isDisposing);
        _core.Work.Dispose();
        await _core.Work.UntilEndedAsync();
        try
        {
            if (_hasStartSucceeded && !_core.Locked(() => _core.Tracker.Orders.LiveParts().Exists(IsOwedCancel)))
            {
                _core.Venue.NoteCleanStop();
            }

            await _core.Venue.DisposeAsync();
        }
        catch (Exception error)
        {
            _core.Logger.WorkFailed(error);
        }

        await CloseJournalAsync();
        lock (_core.Gate)
        {
            _core.Events.End();
            _core.Telemetry.Close();
            _core.Books.Clear();
            _core.Prices.Clear();
            _core.Trades.End();
        }

        // A program may exit as soon as this returns. The wait is bounded, because a callback may itself be waiting for the stop.
        using var listenerLimit = new CancellationTokenSource(ListenerTimeout);
        await _core.Listeners.UntilBelowAsync(1, listenerLimit.Token);
        var left = _core.Locked(() => _core.Tracker.Orders.Live().FindAll(order => !order.IsExternal || order.Cancel is not null).ConvertAll(order => order.Snapshot()));
        if (left.Count > 0)
        {
            _core.Logger.StoppedWithOrders(left.Count);
        }

        return left;
    }

    private bool IsOwedCancel(TrackedOrder order) =>
        order.IsWorking && (order.Cancel is { } cancel ? !cancel.IsAccepted : _core.Options.CancelOnStop && !order.IsExternal);

    private Task CloseJournalAsync()
    {
        lock (_core.Gate)
        {
            // A journal keeps a fill whose owner is not known yet, and the next run finds that out.
            if (_core.Journal is not { Fault: null })
            {
                _core.Tracker.ReleaseAllHeld();
            }
        }

        return _core.Journal?.CloseAsync() ?? Task.CompletedTask;
    }

    private async Task WaitForOrdersAsync(List<TrackedOrder> own, bool isDisposing)
    {
        // The limit runs on the real clock too, because a test's clock may never move again.
        using var realLimit = new CancellationTokenSource(_core.Options.StopTimeout);
        using var limit = new CancellationTokenSource(_core.Options.StopTimeout, _core.Clock.Provider);
        using var any = CancellationTokenSource.CreateLinkedTokenSource(realLimit.Token, limit.Token, _core.Work.Token);
        await _core.FirstAttempts.UntilBelowAsync(1, any.Token);
        if (_core.Locked(() => _core.Status.HasBaseline) && !(isDisposing && _core.Venue.IsSteppedByCaller))
        {
            var awaited = _core.Locked(() => own.Union(_core.Tracker.Orders.LiveParts().Where(order => order.Cancel is not null)).ToList());
            await _core.UntilAllAsync(awaited, IsAtRest, any.Token);
        }

        static bool IsAtRest(TrackedOrder order) => order.IsDone || (order.IsAcknowledged && order.IsWorking && !order.IsOwedNews);
    }
}
