namespace TradingConnectors.Strategies;

/// <summary>Runs a strategy's callbacks one at a time, from its start to its stop. After each, its state is stored and its orders go out.</summary>
internal sealed class StrategyLoop(StrategyContext context, StrategyOptions options)
{
    private static readonly TimeSpan LongestSleep = TimeSpan.FromHours(1);

    private readonly TaskCompletionSource _started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Strategy _strategy = context.Strategy;
    private readonly IReadOnlyList<StrategyConnector> _connectors = context.Connectors;
    private readonly Checkpoints _checkpoints = new(options.Name!, context.Strategy.StateSlot, context.Connectors, context.Timers);

    public Task Started => _started.Task;

    public async Task RunAsync(CancellationToken stop)
    {
        using var registration = stop.UnsafeRegister(_ => context.RequestStop(), null);
        using var alarm = context.Clock.CreateTimer(_ => context.Wakeup.Set(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        try
        {
            await StartAsync(alarm);
            await RunUntilAsync(() => context.IsStopping, TimeSpan.MaxValue, isEventsOnly: false, alarm);
            await StopAsync(alarm);
        }
        catch
        {
            // Nothing is saved: the callback may have left the state half changed.
            CancelWorkingOrders();
            throw;
        }
        finally
        {
            await CloseFeedsAsync();
        }
    }

    private async Task StartAsync(ITimer alarm)
    {
        _checkpoints.Restore();
        context.Run(_connectors[0], _strategy.NotifyStart);

        // No checkpoint may pass over lost events before the strategy has accepted that.
        foreach (var connector in _connectors)
        {
            NotifyLoss(connector);
        }

        await _checkpoints.FlushAsync();
        _started.SetResult();

        await RunUntilAsync(() => _connectors.All(connector => connector.Events.HasCaughtUp), TimeSpan.MaxValue, isEventsOnly: true, alarm);
        foreach (var connector in _connectors)
        {
            connector.Outbox.ResumeRestored();
        }

        await _checkpoints.FlushAsync();
    }

    private async Task StopAsync(ITimer alarm)
    {
        var deadline = context.Timers.Elapsed + options.StopTimeout;
        await CallAsync(_connectors[0], _strategy.NotifyStop);
        var hasFinished = await RunUntilAsync(() => _strategy.IsReadyToStop, deadline, isEventsOnly: false, alarm);
        if (options.CancelOnStop)
        {
            foreach (var connector in _connectors)
            {
                connector.Outbox.BeginStop();
            }
        }

        await _checkpoints.FlushAsync();
        await RunUntilAsync(() => _connectors.All(IsAtRest), deadline, isEventsOnly: true, alarm);
        await _checkpoints.CloseAsync();
        if (!hasFinished)
        {
            throw new StrategyException($"The strategy '{options.Name}' had to stop while its CanStop was still false, because StopTimeout passed or a connector stopped. Check its positions.", null);
        }
    }

    private static bool IsAtRest(StrategyConnector connector) =>
        connector.View.Sequence >= connector.Live.LastSequence
        && connector.View.Orders.All(order => order.State is OrderState.Open or OrderState.PartiallyFilled && !OrderKinds.IsImmediate(order.Request));

    /// <summary>Handles what comes until the condition holds. False if the deadline passes first, or a connector ends during the stop.</summary>
    private async Task<bool> RunUntilAsync(Func<bool> isDone, TimeSpan deadline, bool isEventsOnly, ITimer alarm)
    {
        while (true)
        {
            var wakeup = context.Wakeup.Next();
            if (isDone())
            {
                return true;
            }

            if (HasConnectorEnded() || context.Timers.Elapsed >= deadline)
            {
                return false;
            }

            var wasBusy = await HandleEventsAsync();
            if (!isEventsOnly)
            {
                wasBusy |= await HandleTimerAndMarketDataAsync(isDone);
            }

            await _checkpoints.SaveIfDueAsync();
            if (wasBusy)
            {
                // On a single-threaded scheduler the connectors need their turn.
                await Task.Yield();
            }
            else
            {
                SetWakeups(Earliest(deadline, _checkpoints.SaveDue, isEventsOnly ? TimeSpan.MaxValue : context.Timers.NextDue), alarm);
                await wakeup;
            }
        }
    }

    private bool HasConnectorEnded()
    {
        var ended = _connectors.FirstOrDefault(connector => connector.Events.HasEnded);
        if (ended is not null && !context.IsStopping)
        {
            throw new StrategyException($"The connector '{ended.Name}' stopped while the strategy '{options.Name}' was running.", null);
        }

        return ended is not null;
    }

    /// <summary>Handles the events that have been raised so far. Those that this causes wait for the next turn, so that they starve nothing.</summary>
    private async ValueTask<bool> HandleEventsAsync()
    {
        var wasBusy = false;
        foreach (var connector in _connectors)
        {
            var last = connector.Live.LastSequence;
            while (connector.Events.TryRead(out var next))
            {
                wasBusy = true;
                _checkpoints.NoteProgress();
                await HandleAsync(connector, next);
                if (next.Sequence >= last)
                {
                    break;
                }
            }

            if (NotifyLoss(connector))
            {
                wasBusy = true;
                _checkpoints.NoteProgress();
                await _checkpoints.FlushAsync();
            }
        }

        return wasBusy;
    }

    private ValueTask HandleAsync(StrategyConnector connector, ConnectorEvent next) =>
        CallAsync(connector, () => _strategy.Notify(next, isOwnOrder: next is OrderEvent about && context.Ids.Owns(about.Order)));

    private bool NotifyLoss(StrategyConnector connector)
    {
        var cause = connector.Events.TakeLoss();
        if (cause is not null)
        {
            context.Run(connector, () => _strategy.NotifyEventsLost(cause));
        }

        return cause is not null;
    }

    /// <summary>Handles one of each at most, so that events come first and neither starves the other.</summary>
    private async ValueTask<bool> HandleTimerAndMarketDataAsync(Func<bool> isDone)
    {
        var wasBusy = false;
        if (!isDone() && context.Timers.TryTakeDue(out var callback))
        {
            wasBusy = true;
            await CallAsync(_connectors[0], callback);
            await HandleEventsAsync();
        }

        if (isDone())
        {
            return true;
        }

        if (context.Inbox.TryTake(out var delivery))
        {
            wasBusy = true;
            await CallAsync(delivery.Source, delivery.Callback);
            delivery.Complete();
        }

        return wasBusy;
    }

    private ValueTask CallAsync(StrategyConnector source, Action callback)
    {
        context.Run(source, callback);
        return _checkpoints.FlushAsync();
    }

    private static TimeSpan Earliest(TimeSpan first, TimeSpan second, TimeSpan third) => TimeSpan.FromTicks(Math.Min(first.Ticks, Math.Min(second.Ticks, third.Ticks)));

    private void SetWakeups(TimeSpan due, ITimer alarm)
    {
        foreach (var connector in _connectors)
        {
            connector.Events.WakeWhenReadable();
        }

        // A timer counts whole milliseconds, and would otherwise fire just short of the time.
        var milliseconds = Math.Clamp(Math.Ceiling((due - context.Timers.Elapsed).TotalMilliseconds), 0, LongestSleep.TotalMilliseconds);
        alarm.Change(TimeSpan.FromMilliseconds(milliseconds), Timeout.InfiniteTimeSpan);
        if (context.Timers.Elapsed >= due)
        {
            // A test's clock can jump while the timer is being set.
            context.Wakeup.Set();
        }
    }

    // It asks the connectors, since the view may be behind them, or may never have been restored.
    private void CancelWorkingOrders()
    {
        foreach (var connector in _connectors.Select(each => each.Live))
        {
            foreach (var order in connector.OpenOrders.Where(context.Ids.Owns))
            {
                if (OrderKinds.IsWorking(order.ToRequest(), connector.GetPosition(order.TradingPair)))
                {
                    connector.Cancel(order.ClientOrderId);
                }
            }
        }
    }

    private async Task CloseFeedsAsync()
    {
        context.Inbox.Close();
        foreach (var connector in _connectors)
        {
            connector.Events.Close();
            await connector.Feeds.CloseAsync();
        }
    }
}
