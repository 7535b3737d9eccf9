namespace TradingConnectors.Engine;

/// <summary>The oracle prices, listings and changes of status that wait for the next block.</summary>
internal sealed class MarketUpdates(ChainState state, OrderStore store)
{
    private readonly List<MarketSpec> _listings = [];
    private readonly List<(Market Market, MarketStatus Status)> _statuses = [];

    public void Add(MarketSpec spec)
    {
        spec.Validate();
        Require.That(state.FindMarket(spec.Id) is null && !_listings.Exists(each => each.Id == spec.Id), "A new market", $"an unused id, and {spec.Id.Value} is taken");
        _listings.Add(spec);
    }

    public void SetStatus(Market market, MarketStatus status) => _statuses.Add((market, status));

    public void Deliver()
    {
        foreach (var market in state.Markets)
        {
            WritePrice(market);
        }

        foreach (var spec in _listings)
        {
            state.AddMarket(spec);
            state.Emit(new MarketAdded(spec));
        }

        foreach (var (market, status) in _statuses)
        {
            ChangeStatus(market, status);
        }

        _listings.Clear();
        _statuses.Clear();
    }

    private static bool CanChange(MarketStatus from, MarketStatus to) => (from, to) is
        (MarketStatus.Initializing, MarketStatus.Active)
        or (MarketStatus.Initializing or MarketStatus.Active, MarketStatus.FinalSettlement)
        or (MarketStatus.FinalSettlement, MarketStatus.Initializing);

    private void WritePrice(Market market)
    {
        if (market.ProposedPrice is { } price && price != market.OraclePrice)
        {
            market.SetOraclePrice(price);
            state.Watch.Note(market);
            state.Emit(new OraclePriceChanged(market.Spec.Id, price));
        }

        market.ProposedPrice = null;
    }

    private void ChangeStatus(Market market, MarketStatus status)
    {
        if (status == market.Status)
        {
            return;
        }

        if (!CanChange(market.Status, status))
        {
            state.Emit(new StatusChangeFailed(market.Spec.Id, status, ChainError.InvalidClobPairStatusTransition));
            return;
        }

        market.Status = status;
        state.Watch.Note(market);
        state.Emit(new MarketStatusChanged(market.Spec.Id, status));
        if (status == MarketStatus.FinalSettlement)
        {
            store.Clear(market.Spec.Id);
        }
    }
}
