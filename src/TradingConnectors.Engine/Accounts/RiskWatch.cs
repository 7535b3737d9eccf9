namespace TradingConnectors.Engine;

/// <summary>What may have changed a subaccount's risk since the last look, so that a quiet block looks at nobody.</summary>
internal sealed class RiskWatch
{
    private readonly List<Subaccount> _subaccounts = [];
    private readonly HashSet<Market> _markets = [];

    public bool IsQuiet => _subaccounts.Count == 0 && _markets.Count == 0;

    public void Note(Subaccount subaccount)
    {
        if (!subaccount.IsWatched)
        {
            subaccount.IsWatched = true;
            _subaccounts.Add(subaccount);
        }
    }

    /// <summary>Notes everyone who has a position in a market.</summary>
    public void Note(Market market) => _markets.Add(market);

    /// <summary>Each subaccount that was noted, once and in no set order.</summary>
    public List<Subaccount> List()
    {
        foreach (var holder in _markets.SelectMany(market => market.Holders.All))
        {
            Note(holder);
        }

        return _subaccounts;
    }

    public void Clear()
    {
        _subaccounts.ForEach(subaccount => subaccount.IsWatched = false);
        _subaccounts.Clear();
        _markets.Clear();
    }
}
