using TradingConnectors.Reconciliation;
using TradingConnectors.Sending;

namespace TradingConnectors.Runtime;

/// <summary>Starts a connector's parts, once, and keeps their time.</summary>
internal sealed class Lifecycle
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LogLevelInterval = TimeSpan.FromSeconds(5);

    private readonly ConnectorCore _core;
    private readonly OrderQueue _queue;
    private readonly Canceller _canceller;
    private readonly Modifier _modifier;
    private readonly Reconciler _reconciler;
    private readonly OrderInquiries _inquiries;
    private readonly StreamListener _stream;
    private readonly Recovery _recovery;
    private readonly Shutdown _shutdown;
    private bool _wasStarted;
    private TimeSpan _logLevelsReadAt;

    public Lifecycle(ConnectorCore core, OrderQueue queue, Canceller canceller, Modifier modifier)
    {
        _core = core;
        _queue = queue;
        _canceller = canceller;
        _modifier = modifier;
        _reconciler = new Reconciler(core);
        _inquiries = new OrderInquiries(core);
        _stream = new StreamListener(core, _reconciler, canceller);
        _recovery = new Recovery(core, queue.Dispatcher.Settler, _reconciler, _inquiries);
        _shutdown = new Shutdown(core, canceller);
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        lock (_core.Gate)
        {
            if (_wasStarted || _core.Status.IsStopping)
            {
                throw new InvalidOperationException("A connector starts once; to start again, make a new one with a new venue.");
            }

            _wasStarted = true;
            return _core.Work.Call(() => RunStartAsync(cancellationToken));
        }
    }

    /// <inheritdoc cref="Shutdown.RunAsync"/>
    public Task<IReadOnlyList<InFlightOrder>> StopAsync(bool isDisposing, CancellationToken cancellationToken) => _shutdown.RunAsync(isDisposing, cancellationToken);

    public ConnectorHealth ReadHealth() => _core.Locked(() => new ConnectorHealth
    {
        IsReady = _core.Status.IsReady,
        IsStreamUp = _core.Status is { HasStarted: true, IsStreamUp: true } && !_core.Work.Token.IsCancellationRequested,
        IsJournalFailing = _core.Journal?.Fault is not null,
        Mode = _core.Risk.Mode,
        OpenOrderCount = _core.Tracker.Orders.LiveCount,
        QueuedOrderCount = _queue.Dispatcher.Waiting,
        UnconfirmedOrderCount = _core.Tracker.Story.Unconfirmed.Count,
        OldestUnconfirmedAge = _core.Tracker.Story.Unconfirmed.OldestAge,
        MissingFillsOrderCount = _core.Tracker.FollowUps.AwaitedFills.OverdueCount,
        StaleFeeds = _core.Books.StaleFeeds.Concat(_core.Prices.StaleFeeds).Concat(_core.Account.StaleFeeds).ToArray(),
        HeldBackPairs = _core.Status.HeldBackPairs.ToArray(),
    });

    private async Task RunStartAsync(CancellationToken cancellationToken)
    {
        try
        {
            // Giving up on the start is the same as stopping without a wait.
            using (cancellationToken.UnsafeRegister(_ => _shutdown.AbortStart(), null))
            {
                await ConnectAsync();
            }

            cancellationToken.ThrowIfCancellationRequested();
            _shutdown.NoteStartSucceeded();
        }
        catch (Exception error)
        {
            await _shutdown.AfterFailedStartAsync();
            cancellationToken.ThrowIfCancellationRequested();
            throw error as ConnectorException ?? new ConnectorException($"Could not start on {_core.Venue.Name}: {Explain(error)}", error);
        }
    }

    // A stream that never connects shows only as a timeout.
    private string Explain(Exception error)
    {
        var cause = VenueCalls.Describe(error);
        return _core.Venue.LastStreamError is { } last && !cause.Contains(last, StringComparison.Ordinal) ? $"{cause} The stream's last error: {last}" : cause;
    }

    private async Task ConnectAsync()
    {
        var steps = new StartSteps(_core);
        await steps.ConnectAsync(token => _core.Venue.ConnectAsync(_stream, token));
        _core.Markets.Replace(await steps.ReadAsync("read the trading rules", _core.Venue.GetTradingRulesAsync));
        foreach (var pair in _core.Options.TradingPairs)
        {
            await steps.RepeatAsync("watch a book", () => _core.Watcher.SubscribeToBookAsync(pair));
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

            _core.Work.Start(_queue.Dispatcher.RunAsync);
            _core.RuleRefresher.Start();
            _reconciler.Start();
            _core.Status.Started(epoch);

            // Orders placed elsewhere may be someone's way out of the trouble that the switch was thrown for.
            _canceller.RequestForbidden(includeExternal: false);
            if (isRecovering)
            {
                _recovery.Start();
            }
        }

        if (isRecovering)
        {
            await _recovery.WaitAsync();
        }
    }

    private void Tick()
    {
        lock (_core.Gate)
        {
            _canceller.Tick();
            _modifier.Tick();
            _inquiries.Tick();
            _reconciler.Tick();
            _queue.Dispatcher.Tick();
            _core.RuleRefresher.Tick();
            _core.Books.Tick();
            _core.Prices.Tick();
            if (_core.Clock.Elapsed >= _logLevelsReadAt + LogLevelInterval)
            {
                _logLevelsReadAt = _core.Clock.Elapsed;
                _core.LoggerFactory.RefreshLevels();
            }
        }
    }
}
