namespace TradingConnectors.State;

/// <summary>
/// The most that the account may hold of each asset that it has traded on spot. Balances and fills arrive apart and in either
/// order, so this adds the fills to the last balance that certainly had every earlier one.
/// </summary>
internal sealed class SpotHoldings
{
    /// <summary>How far a token's balance is assumed to lag behind the time of the report that carries it.</summary>
    private static readonly TimeSpan BalanceLag = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, Tally> _tallies = new(StringComparer.OrdinalIgnoreCase);

    public decimal MostOf(string asset, decimal reported) => _tallies.TryGetValue(asset, out var tally) ? Math.Max(tally.Amount, reported) : reported;

    public void Apply(FillReport fill, Balance balance, DateTimeOffset balanceAt)
    {
        var tally = _tallies.GetValueOrDefault(balance.Asset) ?? new Tally(balance.Total, balanceAt, fill.Timestamp);
        var change = fill.Side switch
        {
            Side.Buy when tally.From - fill.Timestamp < BalanceLag => fill.Amount,
            Side.Sell when fill.Timestamp > tally.From => -fill.Amount,
            _ => 0,
        };
        _tallies[balance.Asset] = tally with { Amount = tally.Amount + change, LastFillAt = fill.Timestamp > tally.LastFillAt ? fill.Timestamp : tally.LastFillAt };
    }

    /// <summary>Balances of this time have come in.</summary>
    public void NoteBalances(DateTimeOffset balancesAt)
    {
        foreach (var (asset, tally) in _tallies)
        {
            if (balancesAt - tally.LastFillAt >= BalanceLag)
            {
                _tallies.Remove(asset);
            }
        }
    }

    private sealed record Tally(decimal Amount, DateTimeOffset From, DateTimeOffset LastFillAt);
}
