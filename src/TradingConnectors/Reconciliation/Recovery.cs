using TradingConnectors.Runtime;
using TradingConnectors.Sending;
using TradingConnectors.Tracking;

namespace TradingConnectors.Reconciliation;

/// <summary>Finds out what happened to a journal's orders and account while no connector ran. Only then is the connector ready.</summary>
internal sealed class Recovery(ConnectorCore core, Settler settler, Reconciler reconciler, OrderInquiries inquiries)
{
    private const int MaxPasses = 3;
    private const int MaxFundingReads = 4;
    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan LongestDoubt = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestLookUps = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LongestFundingRead = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan RetryPause = TimeSpan.FromSeconds(5);

    private readonly Condition _progress = new(core.Gate);
    private bool _hasAskedEverything;
    private VenueSetupException? _setupError;

    /// <summary>Call under the gate, before any new order can go out.</summary>
    public void Start()
    {
        var inDoubt = core.Tracker.Orders.LiveParts().FindAll(order => order is { IsInDoubt: true, SavedTicket: not null });
        core.Calls.QueryFailed += NoteFailure;
        core.Work.Start(() => RunAsync(inDoubt));
    }

    /// <summary>Waits for the end, but not for ever, and not for an exchange that moves only when the waiting test steps it.</summary>
    /// <exception cref="VenueSetupException">The exchange has shut the account out.</exception>
    public async Task WaitAsync()
    {
        var isStepped = core.Venue.IsSteppedByCaller;
        await core.Clock.ByAsync(core.Clock.Elapsed + LongestWait, token => _progress.UntilAsync(IsOver, token), core.Work.Token);
        if (core.Locked(() => _setupError) is { } error)
        {
            throw error;
        }

        bool IsOver() => !core.Status.IsRecovering || _setupError is not null || (isStepped && _hasAskedEverything);
    }

    private void NoteFailure(Exception error)
    {
        lock (core.Gate)
        {
            _setupError ??= error as VenueSetupException;
            _progress.Notify();
        }
    }

    private async Task RunAsync(List<TrackedOrder> inDoubt)
    {
        var deadline = core.Clock.Elapsed + LongestDoubt;
        foreach (var request in inDoubt.GroupBy(order => order.SavedTicket!.Request))
        {
            await BeginSettlingAsync([.. request], asksAtOnce: core.Clock.Elapsed < deadline - LongestLookUps);
        }

        await CatchUpAsync();
        lock (core.Gate)
        {
            _hasAskedEverything = inDoubt.Exists(order => order.IsInDoubt) || core.Account.Positions.HasDispute;
            _progress.Notify();
        }

        // Past the deadline, an order in doubt holds back only its pair, and a disputed position counts against the limits at its worst.
        await core.Clock.ByAsync(deadline, token => core.UntilAllAsync(inDoubt, order => !order.IsInDoubt, token), core.Work.Token);
        await core.Clock.ByAsync(core.Clock.Elapsed + LongestLookUps, reconciler.UntilPositionsAgreeAsync, core.Work.Token);
        core.Work.Token.ThrowIfCancellationRequested();
        lock (core.Gate)
        {
            core.Status.Recovered(inDoubt.FindAll(order => order.IsInDoubt));
            _progress.Notify();
        }
    }

    private async Task BeginSettlingAsync(List<TrackedOrder> orders, bool asksAtOnce)
    {
        if (asksAtOnce)
        {
            await settler.StepAsync(core.Venue.SettleRestoredAsync, orders);
        }

        lock (core.Gate)
        {
            settler.MarkUnconfirmed(orders, "The connector restarted before the exchange had answered.");
        }

        core.Work.Start(() => settler.SettleAsync(core.Venue.SettleRestoredAsync, orders, TimeSpan.Zero).AsTask());
    }

    private async Task CatchUpAsync()
    {
        // A pass cannot compare a position that its own fills have moved, so one that finds any is followed by another.
        long fillCount;
        var passes = 0;
        do
        {
            fillCount = core.Locked(() => core.Account.FillCount);
            await reconciler.CompletePassAsync();
        }
        while (++passes < MaxPasses && fillCount != core.Locked(() => core.Account.FillCount));

        // Both go on in the background, so an exchange that will not answer them need not stop all trading.
        await core.Clock.ByAsync(core.Clock.Elapsed + LongestLookUps, inquiries.UntilLookedUpAsync, core.Work.Token);
        var funding = new WorkCount(core.Gate);
        funding.Begin();
        core.Work.Start(async () =>
        {
            await ReadFundingAsync();
            funding.End();
        });
        await core.Clock.ByAsync(core.Clock.Elapsed + LongestFundingRead, token => funding.UntilBelowAsync(1, token), core.Work.Token);
    }

    private async Task ReadFundingAsync()
    {
        for (var reads = 1; !await FundingCatchUp.TryAsync(core, core.Locked(() => core.Tracker.FillsReadUpTo)) && reads < MaxFundingReads; reads++)
        {
            await core.PauseAsync(RetryPause);
        }
    }
}
