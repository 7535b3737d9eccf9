using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Reconciliation;

/// <summary>
/// One reading of the account, the open orders and the fills, within one epoch of the stream. Each read stands alone: what
/// has been read counts, and only the rest is tried again. The fills count only when read after the account, because every
/// fill that it includes is then among them.
/// </summary>
internal sealed class Pass(ConnectorCore core, Func<Task<AccountReport?>> readAccount)
{
    private Reads _owed = Reads.All;
    private Reads _made;
    private (AccountReport Report, long FillCountBefore, TimeSpan AskedAt)? _uncompared;

    [Flags]
    private enum Reads
    {
        None = 0,
        Account = 1,
        Orders = 2,
        Fills = 4,
        All = Account | Orders | Fills,
    }

    public int Epoch { get; } = core.Status.StreamEpoch;

    /// <summary>Whether every read has succeeded at least once.</summary>
    public bool HasReadEverything => _made == Reads.All;

    /// <summary>Whether no read is left to try again.</summary>
    public bool IsOver => _owed == Reads.None;

    /// <summary>The exchange's time at the latest read of the account.</summary>
    public DateTimeOffset? ExchangeTime { get; private set; }

    /// <summary>Asks for every read anew, so that one which keeps failing does not keep back what the others show.</summary>
    public void Renew() => _owed = Reads.All;

    /// <summary>Makes what has been read so far count for nothing.</summary>
    public void Forget() => (_made, _owed) = (Reads.None, Reads.All);

    /// <summary>Tries each read that is owed once. True if one of them succeeded for the first time.</summary>
    public async Task<bool> AttemptAsync()
    {
        var (madeBefore, begunAt) = (_made, core.Clock.Elapsed);
        var (fillCount, acknowledgements) = core.Locked(() => (core.Account.FillCount, core.Tracker.Story.Acknowledgements));
        if (_owed.HasFlag(Reads.Account) && await readAccount() is { } account)
        {
            _uncompared = (account, fillCount, begunAt);
            ExchangeTime = account.Timestamp;
            Note(Reads.Account);
        }

        var listed = _owed.HasFlag(Reads.Orders) ? await ReadOpenOrdersAsync() : null;
        var hasFills = _owed.HasFlag(Reads.Fills) && await FillCatchUp.TryAsync(core, core.Locked(() => core.Tracker.FillsReadUpTo));
        lock (core.Gate)
        {
            if (listed is not null)
            {
                LookUpUnlisted(listed, acknowledgements);
                Note(Reads.Orders);
            }

            if (hasFills)
            {
                ComparePositions();
            }
        }

        return _made != madeBefore;
    }

    private void Note(Reads read)
    {
        _made |= read;
        _owed &= ~read;
    }

    private void ComparePositions()
    {
        if (_uncompared is not var (account, fillCountBefore, askedAt))
        {
            return;
        }

        _uncompared = null;
        core.Account.Positions.Compare(account, fillCountBefore);
        core.Tracker.FollowUps.AwaitedFills.NotePositions(core.Account.Positions, account.Timestamp, askedAt);
        core.Tracker.FillsReadUpTo = core.Account.Positions.FillMissingSince ?? account.Timestamp;
        Note(Reads.Fills);
        if (_owed.HasFlag(Reads.Account))
        {
            _owed |= Reads.Fills;
        }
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
            order.IsUnlisted = order.IsAcknowledged && order.IsWorking && order.AcknowledgedAs <= acknowledgedBeforeListing && !listed.Contains(order);
            if (order.IsUnlisted)
            {
                core.Tracker.FollowUps.LookUps.Add(order, TimeSpan.Zero);
            }
        }
    }
}
