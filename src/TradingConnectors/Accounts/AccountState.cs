using Microsoft.Extensions.Logging;
using TradingConnectors.Journals;
using TradingConnectors.Venues;

namespace TradingConnectors;

/// <summary>Balances as the exchange last reported them, beside the positions. Used under the gate.</summary>
internal sealed class AccountState(EventHub events, ILogger logger)
{
    private readonly Dictionary<string, Balance> _balances = new(StringComparer.OrdinalIgnoreCase);
    private readonly SpotHoldings _spot = new();
    private DateTimeOffset _balancesAt;
    private DateTimeOffset _lastFillAt;

    /// <summary>How many fills have been applied. Note it before asking the exchange, and pass it to <see cref="PositionLedger.Compare(AccountReport, long)"/>.</summary>
    public long FillCount { get; private set; }

    public PositionLedger Positions { get; } = new(events, logger);

    public bool AreBalancesBehind => _lastFillAt >= _balancesAt;

    public IReadOnlyList<Balance> Balances => [.. _balances.Values];

    public Balance BalanceOf(string asset) => _balances.GetValueOrDefault(asset) ?? new Balance { Asset = asset, Total = 0, Available = 0 };

    /// <summary>The balance of a spot asset, with the fills that it may not show yet.</summary>
    public decimal MostHeldOf(string asset) => _spot.MostOf(asset, _balances.GetValueOrDefault(asset)?.Total ?? 0);

    /// <summary>Takes the starting state, without events.</summary>
    public void Begin(AccountReport account)
    {
        _balancesAt = account.Timestamp;
        foreach (var balance in account.Balances)
        {
            _balances[balance.Asset] = balance;
        }

        Positions.Begin(account);
    }

    /// <summary>Takes the state that a journal kept, without events.</summary>
    public void Restore(SavedAccount account)
    {
        Begin(new AccountReport { Timestamp = account.FillsReadUpTo, Balances = account.Balances, Positions = [] });
        Positions.Restore(account.Holdings);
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
    }

    public void UpdateBalances(AccountReport account)
    {
        if (account.Timestamp < _balancesAt)
        {
            return;
        }

        _balancesAt = account.Timestamp;
        _spot.Settle(account.Timestamp);
        var emptied = _balances.Values
            .ExceptBy(account.Balances.Select(balance => balance.Asset), balance => balance.Asset)
            .Select(balance => balance with { Total = 0, Available = 0 });
        foreach (var balance in account.Balances.Concat(emptied).Where(balance => balance != BalanceOf(balance.Asset)).ToList())
        {
            _balances[balance.Asset] = balance;
            events.Publish(new BalanceChanged(balance));
        }
    }
}
