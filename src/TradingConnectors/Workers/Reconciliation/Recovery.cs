namespace TradingConnectors.Workers;

/// <summary>Finds out what happened to a journal's orders and account while no connector ran. Only then is the connector ready.</summary>
internal sealed class Recovery(StateGate gate, Venue venue, VenueCalls calls, OrderResolver resolver, AccountHistory history, Waits waits, Clock clock, BackgroundWork work)
{
    private const int MaxRuns = 3;
    private const int MaxFundingReads = 4;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongestDoubt = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestLookUps = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestFundingRead = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);

    private volatile VenueSetupException? _setupError;

    /// <summary>Recovers in the background, and waits for that: but not for ever, and not for an exchange that moves only when the waiting test steps it.</summary>
    /// <param name="inDoubt">The restored orders that may have been sent.</param>
    /// <exception cref="VenueSetupException">The exchange has shut the account out.</exception>
    public async Task RunAsync(List<TrackedOrder> inDoubt)
    {
        calls.QueryFailed += NoteFailure;
        work.Start(() => RecoverAsync(inDoubt));
        await WithinAsync(LongestWait, token => gate.WaitUntilAsync(state => state.Readiness, readiness => readiness.IsStartReleased, token));
        if (_setupError is { } error)
        {
            throw error;
        }
    }

    private Task<bool> WithinAsync(TimeSpan time, Func<CancellationToken, Task<bool>> wait) => clock.ByAsync(clock.Elapsed + time, wait, work.Token);

    private void NoteFailure(Exception error)
    {
        if (error is VenueSetupException setupError)
        {
            _setupError ??= setupError;
            gate.Update(state => state.Readiness.ReleaseStart());
        }
    }

    private async Task RecoverAsync(List<TrackedOrder> inDoubt)
    {
        var begunAt = clock.Elapsed;
        foreach (var request in gate.Read(_ => inDoubt.ToLookup(order => order.RecordedTicket!.Request)))
        {
            await BeginResolvingAsync([.. request], asksAtOnce: clock.Elapsed < begunAt + LongestLookUps);
        }

        await CatchUpAsync();
        if (venue.IsSteppedByCaller && gate.Read(state => inDoubt.Exists(order => order.IsInDoubt) || !state.Reconciliation.DoPositionsAgree))
        {
            gate.Update(state => state.Readiness.ReleaseStart());
        }

        // Past the deadline, an order in doubt holds back only its pair, and a disputed position counts against the limits at its worst.
        await clock.ByAsync(begunAt + LongestDoubt, token => waits.UntilAllAsync(inDoubt, order => !order.IsInDoubt, token), work.Token);
        await WithinAsync(LongestLookUps, token => gate.WaitUntilAsync(state => state.Reconciliation, schedule => schedule.DoPositionsAgree, token));
        work.Token.ThrowIfCancellationRequested();
        gate.Update(state => state.Readiness.EndRecovery(inDoubt));
    }

    private async Task BeginResolvingAsync(List<TrackedOrder> orders, bool asksAtOnce)
    {
        if (asksAtOnce)
        {
            await resolver.StepAsync(venue.SettleRestoredAsync, orders);
        }

        gate.Update(state => state.Tracker.MarkUnconfirmed(orders, "The connector restarted before the exchange had answered."));
        work.Start(() => resolver.ResolveAsync(venue.SettleRestoredAsync, orders, TimeSpan.Zero).AsTask());
    }

    private async Task CatchUpAsync()
    {
        // A run cannot compare a position that its own fills have moved, so one that finds any is followed by another.
        for (var runs = 1; runs <= MaxRuns; runs++)
        {
            var (fillCount, number) = gate.Update(state => (state.Account.FillCount, state.Reconciliation.RequestNow()));
            await gate.WaitUntilAsync(state => state.Reconciliation, schedule => schedule.LastCompleteRun >= number, work.Token);
            if (fillCount == gate.Read(state => state.Account.FillCount))
            {
                break;
            }
        }

        // Both go on in the background, so an exchange that will not answer them need not stop all trading.
        await WithinAsync(LongestLookUps, token => waits.UntilIdleAsync(state => state.FollowUps.LookUps, token));
        var funding = new AsyncCounter();
        funding.Begin();
        work.Start(async () =>
        {
            for (var reads = 1; !await history.TryReadFundingAsync(gate.Read(state => state.Tracker.FillsReadUpTo)) && reads < MaxFundingReads; reads++)
            {
                await clock.DelayAsync(RetryPause, work.Token);
            }

            funding.End();
        });
        await WithinAsync(LongestFundingRead, funding.UntilZeroAsync);
    }
}
