using TradingConnectors.Runtime;
using TradingConnectors.Venues;

namespace TradingConnectors.Reconciliation;

/// <summary>Compares orders, fills, positions and balances with the exchange's: periodically, and whenever a message may have been missed.</summary>
internal sealed class Reconciler(ConnectorCore core)
{
    private const int FailuresBeforeNotReady = 3;

    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan GapDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan IntervalInDoubt = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FailingBeforeNotReady = TimeSpan.FromSeconds(30);

    // Fills come when trading is busiest, and reading the account draws on the same allowance as orders.
    private static readonly TimeSpan BalanceSpacing = TimeSpan.FromSeconds(5);

    private readonly Condition _due = new(core.Gate);
    private readonly FundingCatchUp _funding = new(core);
    private Pass? _pass;
    private TimeSpan _renewAt;
    private TimeSpan _passDueAt = TimeSpan.MaxValue;
    private TimeSpan _gapDueAt = TimeSpan.MaxValue;
    private TimeSpan _quietUntil;
    private TimeSpan _balancesQuietUntil;
    private TimeSpan? _failingSince;
    private string _lastFailure = "";
    private long _fillsInBalances;
    private int _failures;
    private long _passesBegun;
    private long _lastCompletePass;

    private bool IsPassDue => core.Clock.Elapsed >= Sooner(_passDueAt, _gapDueAt > _quietUntil ? _gapDueAt : _quietUntil);

    private bool AreBalancesDue =>
        core.Account.FillCount != _fillsInBalances && core.Account.AreBalancesBehind && core.Clock.Elapsed >= _balancesQuietUntil;

    /// <summary>Call under the gate: asks for a new pass at once.</summary>
    public void RequestNow()
    {
        _pass = null;
        RequestWithin(TimeSpan.Zero);
    }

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

    public Task<bool> UntilPositionsAgreeAsync(CancellationToken cancellationToken) => _due.UntilAsync(() => !core.Account.Positions.HasDispute, cancellationToken);

    /// <summary>Call under the gate once the baseline is in place.</summary>
    public void Start()
    {
        core.Calls.QueryFailed += NoteFailure;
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
            }
            catch (Exception error) when (!core.Work.Token.IsCancellationRequested)
            {
                // One malformed answer must not end reconciliation for good.
                core.Logger.WorkFailed(error);
                lock (core.Gate)
                {
                    _renewAt = TimeSpan.Zero;
                    _lastFailure = error.Message;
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
        _failingSince = isComplete ? null : _failingSince ?? core.Clock.Elapsed;
        if (_failures >= FailuresBeforeNotReady && core.Clock.Elapsed - _failingSince >= FailingBeforeNotReady)
        {
            StopBeingReady();
        }

        var pause = isComplete ? IntervalInDoubt : Clock.BackOff(FirstRetry, _failures - 1, LongestRetry);
        var isInDoubt = !isComplete || core.Account.Positions.HasDispute || !core.Status.IsStreamUp;
        _quietUntil = core.Clock.Elapsed + pause;
        RequestWithin(isInDoubt ? Sooner(pause, core.Options.ReconcileInterval) : core.Options.ReconcileInterval);
    }

    private void NoteFailure(Exception error)
    {
        lock (core.Gate)
        {
            _lastFailure = VenueCalls.Describe(error);
            if (error is VenueSetupException)
            {
                StopBeingReady();
                NoteGap();
            }
        }
    }

    // What the current pass has read is from before the trouble, so only new reads can make the connector ready again.
    private void StopBeingReady()
    {
        if (core.Status.IsReady)
        {
            core.Status.ReconciliationFailed(_lastFailure);
            _pass?.Forget();
        }
    }

    // Call under the gate. A pass goes on until it is over, unless the stream has changed since it began.
    private Pass NextPass()
    {
        if (_pass is not { IsOver: false } || _pass.Epoch != core.Status.StreamEpoch)
        {
            _pass = new Pass(core, ReadAccountAsync);
            _passesBegun++;
            _renewAt = TimeSpan.Zero;
        }

        if (_gapDueAt != TimeSpan.MaxValue || core.Clock.Elapsed >= _renewAt)
        {
            _pass.Renew();
            _renewAt = core.Clock.Elapsed + (core.Status.IsStreamUp ? core.Options.ReconcileInterval : TimeSpan.Zero);
        }

        _passDueAt = TimeSpan.MaxValue;
        _gapDueAt = TimeSpan.MaxValue;
        return _pass;
    }

    private async Task PassAsync()
    {
        var (pass, number) = core.Locked(() => (NextPass(), _passesBegun));
        var hasAdvanced = await pass.AttemptAsync();
        lock (core.Gate)
        {
            _failures = hasAdvanced ? 0 : _failures;
            PlanNextPass(pass.IsOver);
            if (pass.HasReadEverything)
            {
                core.Status.CaughtUp(pass.Epoch);
                core.Changes?.NoteAccount();
                _lastCompletePass = number;
                _due.Notify();
            }
        }

        if (pass.ExchangeTime is { } exchangeTime)
        {
            await _funding.RunIfDueAsync(pass.Epoch, exchangeTime);
        }
    }

    private async Task<AccountReport?> ReadAccountAsync()
    {
        var fillCount = core.Locked(() => core.Account.FillCount);
        var account = await core.Calls.TryQueryAsync("read the account", core.Venue.GetAccountAsync);
        var age = account is null ? TimeSpan.Zero : core.DataAge.Of(account.Timestamp);
        lock (core.Gate)
        {
            // After a failure too: the next pass reads the account again.
            _fillsInBalances = fillCount;
            NoteBalances();
            if (account is not null)
            {
                core.Account.UpdateBalances(account, core.Clock.Elapsed - age);
            }

            core.Account.CheckAge();
            if (age > core.DataAge.BalanceBound)
            {
                // No order may be checked against it, so it counts as a failed read.
                _lastFailure = $"the exchange's report of the account is {DataAge.Text(age)} old.";
                return null;
            }
        }

        return account;
    }
}
