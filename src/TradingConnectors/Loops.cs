namespace TradingConnectors;

/// <summary>Starts the background loops of a running connector, and the tick that wakes them as time passes. All end with its work.</summary>
internal sealed class Loops(
    StateGate gate, DueWorker due, OrderSender orders, CancelSender cancels, StatusChecker statuses, Reconciler reconciler, RuleRefresher rules, ProfitWatcher profit, LogQueue loggers, Clock clock, BackgroundWork work)
{
    private const int TicksPerLogLevelCheck = 50;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);

    private long _ticks;

    public void Start()
    {
        work.Start(orders.RunAsync);
        work.Start(reconciler.RunAsync);
        work.Start(rules.RunAsync);
        if (gate.Read(state => state.LossLimits.AreSet))
        {
            work.Start(profit.RunAsync);
        }

        due.Start(state => state.FollowUps.Cancels, cancels.SendAsync);
        due.Start(state => state.FollowUps.LookUps, batch => statuses.LookUpAsync(batch[0]));
        due.Start(state => state.FollowUps.FillReads, statuses.ReadFillsAsync);
        due.Start(state => state.FollowUps.Trims, TrimAsync);
        var ticker = clock.Provider.CreateTimer(_ => Tick(), null, TickInterval, TickInterval);
        work.Token.UnsafeRegister(_ => ticker.Dispose(), null);
    }

    private Task TrimAsync(List<TrackedOrder> batch)
    {
        gate.Update(state => state.Modifications.Trim(batch));
        return Task.CompletedTask;
    }

    private void Tick()
    {
        gate.Update(static state => state.Tick());
        if (Interlocked.Increment(ref _ticks) % TicksPerLogLevelCheck == 0)
        {
            loggers.RefreshLevels();
        }
    }
}
