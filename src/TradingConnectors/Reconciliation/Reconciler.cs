using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Reconciliation;

/// <summary>Compares orders, fills, positions and balances with the exchange's: periodically, and whenever a message may have been missed.</summary>
internal sealed class Reconciler(ConnectorCore core)
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan GapDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan IntervalInDoubt = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan RulesInterval = TimeSpan.FromMinutes(30);

    // Fills come when trading is busiest, and reading the account draws on the same allowance as orders.
    private static readonly TimeSpan BalanceSpacing = TimeSpan.FromSeconds(5);

    private readonly Condition _due = new(core.Gate);
    private readonly FundingCatchUp _funding = new(core);
    private TimeSpan _passDueAt = TimeSpan.MaxValue;
    private TimeSpan _gapDueAt = TimeSpan.MaxValue;
    private TimeSpan _quietUntil;
    private TimeSpan _balancesQuietUntil;
    private TimeSpan _rulesReadAt;
    private long _fillsInBalances;
    private int _failures;
    private long _passesBegun;
    private long _lastCompletePass;

    private bool IsPassDue => core.Clock.Elapsed >= Sooner(_passDueAt, _gapDueAt > _quietUntil ? _gapDueAt : _quietUntil);

    private bool AreBalancesDue =>
        core.Account.FillCount != _fillsInBalances && core.Account.AreBalancesBehind && core.Clock.Elapsed >= _balancesQuietUntil;

    /// <summary>Call under the gate: asks for a pass at once.</summary>
    public void RequestNow() => RequestWithin(TimeSpan.Zero);

    /// <summary>Call under the gate: a message may have been missed. However often that happens, passes keep their distance.</summary>
    public void NoteGap() => _gapDueAt = Sooner(_gapDueAt, core.Clock.Elapsed + GapDelay);

    /// <summary>Call under the gate: balances have come in, or been asked for. While a stream keeps them coming, fills cause no read.</summary>
    public void NoteBalances() => _balancesQuietUntil = core.Clock.Elapsed + BalanceSpacing;

    /// <summary>Call under the gate as time passes.</summary>
    public void Tick() => _due.Notify();

    /// <summary>Asks for a pass, and waits until one that began afterwards has read everything.</summary>
    public Task CompletePassAsync()
    {
        lock (core.Gate)
        {
            var begunBefore = _passesBegun;
            RequestNow();
            return _due.UntilAsync(() => _lastCompletePass > begunBefore, core.Work.Token);
        }
    }

    public Task UntilPositionsAgreeAsync() => _due.UntilAsync(() => !core.Account.HasDispute, core.Work.Token);

    /// <summary>Call under the gate once the baseline is in place.</summary>
    public void Start()
    {
        _rulesReadAt = core.Clock.Elapsed;
        RequestWithin(core.Options.ReconcileInterval);
        core.Work.Start(RunAsync);
    }

    private async Task RunAsync()
    {
        while (await _due.UntilAsync(() => IsPassDue || AreBalancesDue, core.Work.Token))
        {
            try
            {
                await (core.Locked(() => IsPassDue) ? PassAsync() : ReadAccountAsync());
                await RefreshRulesAsync();
            }
            catch (Exception error) when (!core.Work.Token.IsCancellationRequested)
            {
                // One malformed answer must not end reconciliation for good.
                core.Logger.WorkFailed(error);
                lock (core.Gate)
                {
                    PlanNextPass(isComplete: false);
                }
            }
        }
    }

    private static TimeSpan Sooner(TimeSpan first, TimeSpan second) => first < second ? first : second;

    private void RequestWithin(TimeSpan delay)
    {
        _passDueAt = Sooner(_passDueAt, core.Clock.Elapsed + delay);
        _due.Notify();
    }

    private void PlanNextPass(bool isComplete)
    {
        _failures = isComplete ? 0 : _failures + 1;
        var pause = isComplete ? IntervalInDoubt : Clock.BackOff(FirstRetry, _failures - 1, LongestRetry);
        var isInDoubt = !isComplete || core.Account.HasDispute || !core.Status.IsStreamUp;
        _quietUntil = core.Clock.Elapsed + pause;
        RequestWithin(isInDoubt ? Sooner(pause, core.Options.ReconcileInterval) : core.Options.ReconcileInterval);
    }

    private async Task RefreshRulesAsync()
    {
        if (_failures > 0 || core.Clock.Elapsed < _rulesReadAt + RulesInterval)
        {
            return;
        }

        // If this fails the old rules serve until the next turn.
        _rulesReadAt = core.Clock.Elapsed;
        if (await core.Calls.TryQueryAsync("read the trading rules", core.Venue.GetTradingRulesAsync) is { Count: > 0 } rules)
        {
            core.Markets.Replace(rules);
        }
    }

    // Each read stands alone, so that one failing query does not keep back what the others show.
    // The account is read first: every fill that it counts is then in the fills read after it.
    private async Task PassAsync()
    {
        int epoch;
        long fillCount;
        long acknowledgements;
        DateTimeOffset readUpTo;
        lock (core.Gate)
        {
            _passesBegun++;
            _passDueAt = TimeSpan.MaxValue;
            _gapDueAt = TimeSpan.MaxValue;
            epoch = core.Status.StreamEpoch;
            fillCount = core.Account.FillCount;
            acknowledgements = core.Tracker.Story.Acknowledgements;
            readUpTo = core.Tracker.FillsReadUpTo;
        }

        var account = await ReadAccountAsync();
        var listed = await ReadOpenOrdersAsync();
        var hasFills = await FillCatchUp.TryAsync(core, readUpTo);
        lock (core.Gate)
        {
            if (listed is not null)
            {
                LookUpUnlisted(listed, acknowledgements);
            }

            if (account is not null && hasFills)
            {
                core.Account.ComparePositions(account, fillCount);
                core.Tracker.FillsReadUpTo = core.Account.FillMissingSince ?? account.Timestamp;
            }

            var isComplete = account is not null && hasFills && listed is not null;
            PlanNextPass(isComplete);
            if (isComplete)
            {
                core.Status.CaughtUp(epoch);
                core.Changes?.NoteAccount();
                _lastCompletePass = _passesBegun;
                _due.Notify();
            }
        }

        if (account is not null)
        {
            await _funding.RunIfDueAsync(epoch, account.Timestamp);
        }
    }

    private async Task<AccountReport?> ReadAccountAsync()
    {
        var fillCount = core.Locked(() => core.Account.FillCount);
        var account = await core.Calls.TryQueryAsync("read the account", core.Venue.GetAccountAsync);
        lock (core.Gate)
        {
            // After a failure too: the next pass reads the account again.
            _fillsInBalances = fillCount;
            NoteBalances();
            if (account is not null)
            {
                core.Account.UpdateBalances(account);
            }
        }

        return account;
    }

    private async Task<HashSet<TrackedOrder>?> ReadOpenOrdersAsync()
    {
        if (await core.Calls.TryQueryAsync("read the open orders", core.Venue.GetOpenOrdersAsync) is not { } reports)
        {
            return null;
        }

        var listed = new HashSet<TrackedOrder>();
        foreach (var report in reports)
        {
            lock (core.Gate)
            {
                if (core.Tracker.ApplyListed(report) is { } order)
                {
                    listed.Add(order);
                }
            }
        }

        return listed;
    }

    // Absence from the list ends nothing: it only earns a look-up.
    private void LookUpUnlisted(HashSet<TrackedOrder> listed, long acknowledgedBeforeListing)
    {
        foreach (var order in core.Tracker.Orders.LiveParts())
        {
            if (order.IsAcknowledged && order.IsWorking && order.AcknowledgedAs <= acknowledgedBeforeListing && !listed.Contains(order))
            {
                core.Tracker.FollowUps.LookUps.Add(order, TimeSpan.Zero);
            }
        }
    }
}
