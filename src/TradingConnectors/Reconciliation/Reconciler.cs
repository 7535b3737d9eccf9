using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Reconciliation;

/// <summary>Compares orders, fills, positions and balances with the exchange's: periodically, and whenever a message may have been missed.</summary>
internal sealed class Reconciler(ConnectorCore core)
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan IntervalInDoubt = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BalanceDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RulesInterval = TimeSpan.FromMinutes(30);

    private readonly Condition _due = new(core.Gate);
    private TimeSpan _passDueAt = TimeSpan.MaxValue;
    private TimeSpan _balancesReadAt;
    private long _fillsInBalances;
    private int _failures;

    private bool IsPassDue => core.Clock.Elapsed >= _passDueAt;

    private bool AreBalancesDue => core.Account.FillCount != _fillsInBalances && core.Clock.Elapsed >= _balancesReadAt + BalanceDelay;

    /// <summary>Call under the gate: asks for a pass no later than this.</summary>
    public void RequestWithin(TimeSpan delay)
    {
        _passDueAt = TimeSpan.FromTicks(Math.Min(_passDueAt.Ticks, (core.Clock.Elapsed + delay).Ticks));
        _due.Notify();
    }

    /// <summary>Call under the gate as time passes.</summary>
    public void Tick() => _due.Notify();

    public async Task RunAsync()
    {
        var rulesReadAt = core.Clock.Elapsed;
        lock (core.Gate)
        {
            RequestWithin(core.Options.ReconcileInterval);
        }

        while (await _due.UntilAsync(() => IsPassDue || AreBalancesDue, core.Work.Token))
        {
            if (!core.Locked(() => IsPassDue))
            {
                await ReadAccountAsync();
                continue;
            }

            await PassAsync();
            if (core.Clock.Elapsed >= rulesReadAt + RulesInterval
                && await core.Calls.TryQueryAsync("read the trading rules", core.Venue.GetTradingRulesAsync) is { Count: > 0 } rules)
            {
                core.Markets.Replace(rules);
                rulesReadAt = core.Clock.Elapsed;
            }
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
            _passDueAt = TimeSpan.MaxValue;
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

            var agreed = account is not null && hasFills && ComparePositions(account, fillCount);
            var isComplete = account is not null && hasFills && listed is not null;
            _failures = isComplete ? 0 : _failures + 1;
            RequestWithin(isComplete ? core.Options.ReconcileInterval : Clock.BackOff(FirstRetry, _failures - 1, core.Options.ReconcileInterval));
            if (isComplete)
            {
                core.Status.CaughtUp(epoch);
                if (!agreed || !core.Status.IsStreamUp)
                {
                    RequestWithin(IntervalInDoubt);
                }
            }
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
            _balancesReadAt = core.Clock.Elapsed;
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
                core.Tracker.Apply(report);
                if (core.Tracker.Orders.Find(report.WireId, report.ExchangeOrderId) is { } order)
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
        foreach (var order in core.Tracker.Orders.Live())
        {
            if (order.IsAcknowledged && order.IsWorking && order.AcknowledgedAs <= acknowledgedBeforeListing && !listed.Contains(order))
            {
                core.Tracker.FollowUps.LookUps.Add(order, TimeSpan.Zero);
            }
        }
    }

    private bool ComparePositions(AccountReport account, long fillCountBefore)
    {
        // A position in dispute means that a fill is missing, so the next read goes back to when it last agreed.
        var disputedSince = core.Account.ComparePositions(account, fillCountBefore);
        core.Tracker.FillsReadUpTo = disputedSince ?? account.Timestamp;
        return disputedSince is null;
    }
}
