namespace TradingConnectors.State;

/// <summary>Balances as the exchange last reported them, beside the positions.</summary>
internal sealed class AccountState(Clock clock, TimeSpan balanceBound, EventSequence events, Effects effects)
{
    private readonly Dictionary<string, Balance> _balances = new(StringComparer.OrdinalIgnoreCase);

    // The times of the balances that the latest report could not read.
    private readonly Dictionary<string, (DateTimeOffset Timestamp, TimeSpan? TrueAt)> _unread = new(StringComparer.OrdinalIgnoreCase);
    private readonly SpotHoldings _spot = new();
    private readonly BalanceEvents _balanceEvents = new(clock, events);
    private readonly FeedStatus _status = new(new Feed(MarketDataKind.Balances, null), events);
    private DateTimeOffset _balancesAt;
    private TimeSpan? _balancesTrueAt;
    private DateTimeOffset _lastFillAt;

    /// <summary>How many fills have been applied. Note it before asking the exchange, and pass it to <see cref="PositionLedger.Compare(AccountReport, long)"/>.</summary>
    public long FillCount { get; private set; }

    public PositionLedger Positions { get; } = new(events, effects);

    public bool AreBalancesBehind => _lastFillAt >= _balancesAt;

    /// <summary>The exchange's limit, as the latest report that named one gave it.</summary>
    public OpenOrderLimit? OpenOrderLimit { get; private set; }

    public IReadOnlyList<Balance> Balances => [.. _balances.Values.Select(Dated)];

    public IEnumerable<Feed> StaleFeeds => _balancesTrueAt is not null && AreBalancesStale ? [_status.Feed] : [];

    private bool AreBalancesStale => IsStale(_balancesTrueAt);

    public Balance BalanceOf(string asset) => Dated(_balances.GetValueOrDefault(asset) ?? new Balance { Asset = asset, Total = 0, Available = 0 });

    /// <summary>The balance of a spot asset, with the fills that it may not show yet.</summary>
    public decimal MostHeldOf(string asset) => _spot.MostOf(asset, _balances.GetValueOrDefault(asset)?.Total ?? 0);

    /// <summary>Takes the starting state, without events.</summary>
    public void Begin(AccountReport account, TimeSpan? trueAt)
    {
        _balancesAt = account.Timestamp;
        _balancesTrueAt = trueAt;
        OpenOrderLimit = account.OpenOrderLimit;
        foreach (var balance in account.Balances)
        {
            _balances[balance.Asset] = balance;
            _balanceEvents.Begin(balance);
        }

        Positions.Begin(account);
    }

    /// <summary>Takes the state that a journal kept, without events.</summary>
    public void Restore(DateTimeOffset time, IReadOnlyList<Balance> balances, IEnumerable<PositionLedger.Holding> holdings)
    {
        Begin(new AccountReport { Timestamp = time, Balances = balances, Positions = [] }, trueAt: null);
        Positions.Restore(holdings);
    }

    public void Apply(FillReport fill)
    {
        FillCount++;
        _lastFillAt = fill.Timestamp > _lastFillAt ? fill.Timestamp : _lastFillAt;
        if (SpotPairs.BaseOf(fill.TradingPair) is { } asset)
        {
            // A spot trade moves balances, not a position.
            _spot.Apply(fill, BalanceOf(asset), _balancesAt);
        }
        else
        {
            Positions.Apply(fill, FillCount);
        }

        if (fill.Timestamp <= _balancesAt)
        {
            // The balance came before its fill, and may have been taken for a move of the price.
            RaiseBalanceChanges();
        }
    }

    /// <summary>Takes a report that was true at the given time on the connector's clock.</summary>
    public void UpdateBalances(AccountReport account, TimeSpan trueAt)
    {
        if (account.Timestamp < _balancesAt)
        {
            return;
        }

        foreach (var asset in _balances.Keys)
        {
            _ = account.Covers(asset) ? _unread.Remove(asset) : _unread.TryAdd(asset, (_balancesAt, _balancesTrueAt));
        }

        _balancesTrueAt = account.Timestamp > _balancesAt ? trueAt : _balancesTrueAt ?? trueAt;
        _balancesAt = account.Timestamp;
        OpenOrderLimit = account.OpenOrderLimit ?? OpenOrderLimit;
        CheckAge();
        _spot.NoteBalances(account.Timestamp);
        var emptied = _balances.Values
            .Where(balance => account.Covers(balance.Asset))
            .ExceptBy(account.Balances.Select(balance => balance.Asset), balance => balance.Asset)
            .Select(balance => balance with { Total = 0, Available = 0 });
        foreach (var balance in account.Balances.Concat(emptied).Where(balance => balance != BalanceOf(balance.Asset)).ToList())
        {
            _balances[balance.Asset] = balance;
        }

        RaiseBalanceChanges();
    }

    /// <summary>Call after each attempt to read the account. A clock that jumps then raises no event before the exchange has been asked.</summary>
    public void CheckAge()
    {
        if (!AreBalancesStale)
        {
            _status.MarkFresh();
        }
        else if (_balancesTrueAt is { } trueAt)
        {
            _status.MarkStale($"The latest report of the balances is {Decimals.Text(clock.Elapsed - trueAt)} old, over the bound of {Decimals.Text(balanceBound)}.");
        }
    }

    private void RaiseBalanceChanges()
    {
        var mayDrift = Positions.OpenCount > 0;
        foreach (var balance in _balances.Values)
        {
            _balanceEvents.Update(Dated(balance), mayDrift, _lastFillAt);
        }
    }

    // Balances that a journal kept have no such time, and are stale until the exchange has been read.
    private bool IsStale(TimeSpan? trueAt) => !(clock.Elapsed - trueAt <= balanceBound);

    private Balance Dated(Balance balance)
    {
        var (timestamp, trueAt) = _unread.GetValueOrDefault(balance.Asset, (_balancesAt, _balancesTrueAt));
        return balance with { Timestamp = timestamp, IsStale = IsStale(trueAt) };
    }
}
