namespace TradingConnectors.State;

/// <summary>
/// One reading of the account, the open orders and the fills, within one epoch of the stream. Each read stands alone: what
/// has been read counts, and only the rest is tried again. The fills count only when read after the account, because every
/// fill that it includes is then among them.
/// </summary>
internal sealed class ReconciliationRun(long number, int epoch, OrderTracker tracker, AccountState account, Clock clock)
{
    private Reads _owed = Reads.All;
    private Reads _made;
    private (Reads Made, long FillCount, long Acknowledgements, TimeSpan At) _atAttempt;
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

    public long Number => number;

    public int Epoch => epoch;

    public bool NeedsAccount => _owed.HasFlag(Reads.Account);

    public bool NeedsOrders => _owed.HasFlag(Reads.Orders);

    public bool NeedsFills => _owed.HasFlag(Reads.Fills);

    /// <summary>Whether every read has succeeded at least once.</summary>
    public bool HasReadEverything => _made == Reads.All;

    /// <summary>Whether no read is left to try again.</summary>
    public bool IsOver => _owed == Reads.None;

    /// <summary>Whether a read has succeeded for the first time in the latest attempt.</summary>
    public bool HasAdvanced => _made != _atAttempt.Made;

    /// <summary>The exchange's time at the latest read of the account.</summary>
    public DateTimeOffset? ExchangeTime { get; private set; }

    /// <summary>Asks for every read anew, so that one which keeps failing does not keep back what the others show.</summary>
    public void Renew() => _owed = Reads.All;

    /// <summary>Makes what has been read so far count for nothing.</summary>
    public void Forget() => (_made, _owed) = (Reads.None, Reads.All);

    public void BeginAttempt() => _atAttempt = (_made, account.FillCount, tracker.Machine.Acknowledgements, clock.Elapsed);

    public void NoteAccount(AccountReport report)
    {
        _uncompared = (report, _atAttempt.FillCount, _atAttempt.At);
        ExchangeTime = report.Timestamp;
        Note(Reads.Account);
    }

    /// <summary>Absence from the list ends nothing: the order is only looked up.</summary>
    public void NoteListing(HashSet<TrackedOrder?> listed)
    {
        foreach (var order in tracker.Orders.LiveParts())
        {
            var isUnlisted = order is { IsAcknowledged: true, IsWorking: true } && order.AcknowledgedAs <= _atAttempt.Acknowledgements && !listed.Contains(order);
            order.UpdateFindings(order.Findings with { IsUnlisted = isUnlisted });
            if (isUnlisted)
            {
                tracker.FollowUps.LookUps.Add(order, TimeSpan.Zero);
            }
        }

        Note(Reads.Orders);
    }

    /// <summary>The fills have been read, so the positions can be compared with the account that was read before them.</summary>
    public void NoteFills()
    {
        if (_uncompared is not var (report, fillCountBefore, askedAt))
        {
            return;
        }

        _uncompared = null;
        account.Positions.Compare(report, fillCountBefore);
        tracker.FollowUps.AwaitedFills.NotePositions(account.Positions, report.Timestamp, askedAt);
        tracker.NoteFillsRead(account.Positions.FillMissingSince ?? report.Timestamp);
        Note(Reads.Fills);
        _owed |= NeedsAccount ? Reads.Fills : Reads.None;
    }

    private void Note(Reads read)
    {
        _made |= read;
        _owed &= ~read;
    }
}
