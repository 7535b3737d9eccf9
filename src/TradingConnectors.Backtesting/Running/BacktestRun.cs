namespace TradingConnectors.Backtesting;

/// <summary>One run of a backtest, from the first market event to the connectors' stop. It is made and used on one thread.</summary>
internal sealed class BacktestRun : IDisposable
{
    private const int EventsPerProgress = 10_000;
    private const string OwnAwaitsOnly = "In a backtest, await only the connector and its clock, as in Task.Delay(time, connector.Clock), and leave out ConfigureAwait(false).";

    /// <summary>More than the limits of a connector's start and stop, which end in errors of their own.</summary>
    private static readonly TimeSpan ConnectorLimit = TimeSpan.FromHours(3);

    private readonly Backtest _backtest;
    private readonly CancellationToken _cancellation;
    private readonly RunThread _thread = new();
    private readonly CancellationTokenSource _stopping = new();
    private readonly List<VenueRun> _venues = [];
    private readonly VirtualClock _clock;
    private readonly BlockWatch _blockWatch;
    private readonly Random _random;
    private RealTimerWatch? _timerWatch;
    private long _marketEvents;

    public BacktestRun(Backtest backtest, CancellationToken cancellation)
    {
        _backtest = backtest;
        _cancellation = cancellation;
        _clock = new VirtualClock(_thread);
        _blockWatch = new BlockWatch(_thread, backtest.BlockLimit);
        _random = new Random(backtest.Seed);
    }

    private long Now => _clock.GetTimestamp();

    private bool IsFunction => _timerWatch is not null;

    private long End => _backtest.End?.UtcTicks ?? long.MaxValue;

    public BacktestResult Run(Strategy strategy)
    {
        var options = new StrategyOptions
        {
            StopTimeout = _backtest.StopTimeout,
            Scheduler = _thread.Scheduler,
            RandomText = (alphabet, length) => _random.GetString(alphabet, length),
        };

        // The loop keeps the limit itself, and has the better message.
        return Run($"Backtest of {strategy.GetType().Name}", session => new StrategyRunner(strategy, session.Connectors, options).RunAsync(session.Stopping), _backtest.StopTimeout + ConnectorLimit);
    }

    public BacktestResult Run(Func<BacktestSession, Task> trade)
    {
        _timerWatch = new RealTimerWatch(_thread.FunctionScheduler);
        _thread.MarkFunction();
        return Run("Backtest", trade, _backtest.StopTimeout);
    }

    public void Dispose()
    {
        _timerWatch?.Dispose();
        AbandonConnectors();
        _blockWatch.Dispose();
        foreach (var venue in _venues)
        {
            venue.Dispose();
        }

        _stopping.Dispose();
    }

    private BacktestResult Run(string title, Func<BacktestSession, Task> trade, TimeSpan stopTimeout)
    {
        var stepper = OpenVenues();
        WarmUp(stepper);

        var start = _clock.GetUtcNow();
        foreach (var venue in _venues)
        {
            venue.Connect(_thread.Scheduler, _random);
        }

        var recorder = new BacktestRecorder(_backtest.Title ?? title, start, [.. _venues.Select(venue => new RecordedVenue(venue.Name, venue.Exchange, venue.Data))]);
        stepper.OnEvent = recorder.Add + _backtest.OnEvent;
        stepper.OnExchangeActed = recorder.Sample;
        StartConnectors(stepper);
        Trade(stepper, trade, stopTimeout);
        OnEachConnector(stepper, connector => connector.StopAsync());
        Check();
        return new BacktestResult(recorder.Finish(_clock.GetUtcNow()), [.. _venues.Select(venue => venue.Connector.GetSnapshot())], _marketEvents);
    }

    private Stepper OpenVenues()
    {
        foreach (var venue in _backtest.Venues)
        {
            _venues.Add(new VenueRun(venue, Read(venue.Data), _clock));
        }

        if (_venues.GroupBy(venue => venue.Name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(named => named.Count() > 1) is { } twins)
        {
            throw new ArgumentException($"Two venues are named '{twins.Key}': give each its own SimulatedVenueOptions.Name.");
        }

        return new Stepper(_thread, _clock, _venues, Check);
    }

    private IEnumerable<MarketEvent> Read(MarketDataSource data)
    {
        // A merge checks the order of a source that the user wrote, and drops its repeated trades.
        var ordered = data is FileSource or MergedSource or SyntheticMarket ? data : MarketDataSource.Merge(data);
        foreach (var next in ordered.Read())
        {
            _cancellation.ThrowIfCancellationRequested();
            if (++_marketEvents % EventsPerProgress == 0)
            {
                _backtest.Progress?.Report(new BacktestProgress { Time = next.ReceiveTime, MarketEvents = _marketEvents });
            }

            yield return next;
        }
    }

    /// <summary>Runs the exchanges alone, until the period has begun and each has a price.</summary>
    private void WarmUp(Stepper stepper)
    {
        var firstEvent = _venues.Max(venue => venue.Markets.Count > 0 ? venue.Markets[0].Start.UtcTicks : 0);
        var warmedUp = firstEvent + Math.Min(_backtest.WarmUp.Ticks, DateTimeOffset.MaxValue.UtcTicks - firstEvent);
        var start = Math.Max(_backtest.Start?.UtcTicks ?? 0, warmedUp);
        stepper.RunUntil(HasAnyEnded, Math.Min(start, End));
        stepper.RunPresent();
        stepper.RunUntil(() => HasAnyEnded() || _venues.TrueForAll(venue => venue.HasPrices(waitsForBooks: _backtest.Start is null)), End);

        if (_venues.Find(venue => !venue.Exchange.HasData) is { } ended)
        {
            throw new BacktestException($"The data of {ended.Data.Name} {WhyNoTrading(ended, start)}");
        }

        if (Now >= End)
        {
            throw new BacktestException($"The backtest ends at {_backtest.End!.Value:u}, before the data has prices and the warm-up is over.");
        }

        bool HasAnyEnded() => _venues.Exists(venue => !venue.Exchange.HasData);
    }

    private string WhyNoTrading(VenueRun ended, long start)
    {
        if (ended.HasPrices(waitsForBooks: false) || Now < start)
        {
            return $"ends at {_clock.GetUtcNow():u}, before trading can begin. Check the start, the warm-up, and that all venues have data of the same time.";
        }

        return ended.Markets.Any(market => market is { HasTrades: true, HasBooks: false })
            ? "has no book, and trades stand in for one only after their first minute. Add books or quotes, or more trades."
            : "has no books, quotes, trades or candles to trade on.";
    }

    private void StartConnectors(Stepper stepper)
    {
        // The only repeating timer that a start sets is the connector's tick.
        _clock.ShortestPeriod = _venues.Min(venue => venue.ShortestTick);
        OnEachConnector(stepper, connector => connector.StartAsync());
        _clock.ShortestPeriod = TimeSpan.Zero;
    }

    private void Trade(Stepper stepper, Func<BacktestSession, Task> trade, TimeSpan stopTimeout)
    {
        var session = new BacktestSession([.. _venues.Select(venue => venue.Connector)], _stopping.Token);
        var trading = Begin(() => TradeAsync(trade, session), _thread.FunctionScheduler);
        stepper.RunUntil(() => trading.IsCompleted || !stepper.HasData, End);
        if (IsFunction && !trading.IsCompleted)
        {
            _thread.TellFunction(() =>
            {
                _stopping.Cancel();
                stepper.Settle();
            });
        }

        _stopping.Cancel();
        if (!stepper.RunUntil(() => trading.IsCompleted, Now + stopTimeout.Ticks + 1))
        {
            Check();
            throw new BacktestException($"The function had not returned {Decimals.Text(stopTimeout)} after BacktestSession.Stopping fired. Give that token to its waits. {OwnAwaitsOnly}");
        }

        Check();
        trading.GetAwaiter().GetResult();
    }

    // Its await also shows when the function ends on another thread.
    private static async Task TradeAsync(Func<BacktestSession, Task> trade, BacktestSession session)
    {
        try
        {
            await trade(session);
        }
        catch (OperationCanceledException) when (session.Stopping.IsCancellationRequested)
        {
            // A wait that was given the token is the usual way for a function to end.
        }
    }

    private void OnEachConnector(Stepper stepper, Func<Connector, Task> call)
    {
        var calls = _venues.ConvertAll(venue => Begin(() => call(venue.Connector), _thread.Scheduler));
        if (!stepper.RunUntil(() => calls.TrueForAll(task => task.IsCompleted), Now + ConnectorLimit.Ticks))
        {
            throw new BacktestException($"A connector could not start or stop, because a listener or a logger waits for something outside the backtest. {OwnAwaitsOnly}");
        }

        foreach (var task in calls)
        {
            task.GetAwaiter().GetResult();
        }
    }

    private static Task Begin(Func<Task> work, TaskScheduler scheduler) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.DenyChildAttach, scheduler).Unwrap();

    private void Check()
    {
        _cancellation.ThrowIfCancellationRequested();
        if (_blockWatch.HasInterrupted)
        {
            throw new BacktestException($"The strategy blocked the backtest's only thread for {Decimals.Text(_backtest.BlockLimit)}. Await a task instead of using its Result or Wait.");
        }

        if (_timerWatch is { HasSeenTimer: true })
        {
            throw new BacktestException($"The function set a delay, timer or timeout on the real clock at {_clock.GetUtcNow():u}. {OwnAwaitsOnly}");
        }

        if (_thread.WasEntered)
        {
            throw new BacktestException($"The strategy went on from another thread, so the run would not be repeatable. {OwnAwaitsOnly}");
        }
    }

    /// <summary>After a failure, stops the connectors as far as that takes no time, so that the process's metrics let go of them.</summary>
    private void AbandonConnectors()
    {
        const int MaxSteps = 10_000;
        var stops = _venues.ConvertAll(venue => venue.Abandon());
        for (var steps = 0; steps < MaxSteps && !stops.TrueForAll(stop => stop.IsCompleted); steps++)
        {
            if (!_thread.TryRunNext())
            {
                SkipToNextTimer();
            }
        }
    }

    private void SkipToNextTimer()
    {
        if (_clock.NextDue != long.MaxValue)
        {
            _clock.MoveTo(_clock.NextDue);
            _clock.TryFire();
        }
    }
}
