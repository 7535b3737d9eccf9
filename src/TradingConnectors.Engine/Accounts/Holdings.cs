namespace TradingConnectors.Engine;

/// <summary>USDC, which may be negative, and open positions.</summary>
internal sealed class Holdings
{
    // Every margin check visits all of a subaccount's positions, so a list is as good as a map.
    // Room that is made at once lies beside this object in memory.
    private readonly List<(Market Market, ExactInt Size)> _positions = new(capacity: 1);

    public ExactInt Usdc { get; set; }

    /// <summary>Funding earned over all positions since the last update, in millionths of a quote quantum.</summary>
    public ExactInt UnsettledFunding { get; set; }

    public bool IsEmpty => Usdc.Sign == 0 && UnsettledFunding.Sign == 0 && _positions.Count == 0;

    // Funding is rounded against the subaccount, whether it pays or earns.
    private ExactInt SettledUsdc => UnsettledFunding.Sign == 0 ? Usdc : Usdc - UnsettledFunding.PartsPerMillion(-1);

    /// <summary>Moves the unsettled funding to the USDC, and returns how much that was. Null means that there was none.</summary>
    public ExactInt? SettleFunding()
    {
        if (UnsettledFunding.Sign == 0)
        {
            return null;
        }

        var settled = SettledUsdc - Usdc;
        Usdc += settled;
        UnsettledFunding = default;
        return settled;
    }

    public SortedList<MarketId, ExactInt> CopyPositions()
    {
        var copy = new SortedList<MarketId, ExactInt>(_positions.Count, MarketId.Order);
        foreach (var (market, size) in _positions)
        {
            copy.Add(market.Spec.Id, size);
        }

        return copy;
    }

    public ExactInt PositionIn(Market market)
    {
        var index = IndexOf(market);
        return index < 0 ? default : _positions[index].Size;
    }

    public void Apply(in HoldingsChange change)
    {
        Usdc += change.Usdc;
        var index = IndexOf(change.Market);
        var size = index < 0 ? change.Position : _positions[index].Size + change.Position;
        if (index >= 0)
        {
            _positions.RemoveAt(index);
        }

        if (size.Sign != 0)
        {
            _positions.Add((change.Market, size));
        }
    }

    public Risk GetRisk() => RiskWithout(null, SettledUsdc);

    /// <summary>Whether the change leaves enough collateral, or at least does not make a shortfall worse.</summary>
    public bool CanAfford(in HoldingsChange change)
    {
        var after = RiskWithout(change.Market, SettledUsdc + change.Usdc).With(change.Market, PositionIn(change.Market) + change.Position);
        return after.NetCollateral >= after.InitialMargin || after.IsNoWorseThan(GetRisk());
    }

    private Risk RiskWithout(Market? excluded, ExactInt usdc)
    {
        var risk = new Risk(usdc, default, default);
        foreach (var (market, size) in _positions)
        {
            if (market != excluded)
            {
                risk = risk.With(market, size);
            }
        }

        return risk;
    }

    private int IndexOf(Market market)
    {
        var index = _positions.Count - 1;
        while (index >= 0 && _positions[index].Market != market)
        {
            index--;
        }

        return index;
    }
}
