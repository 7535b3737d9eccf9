namespace TradingConnectors.Engine;

/// <summary>The state that the parts of the engine share.</summary>
internal sealed class ChainState
{
    private readonly Dictionary<MarketId, Market> _markets = [];
    private readonly Dictionary<SubaccountId, Subaccount> _subaccounts = [];

    public ChainState(Genesis genesis, Action<EngineEvent> emit)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(genesis.Height.Value);
        ArgumentOutOfRangeException.ThrowIfNegative(genesis.Time.Seconds);
        Height = genesis.Height;
        Time = genesis.Time;
        Fees = genesis.Fees;
        Emit = emit;
        foreach (var spec in genesis.Markets)
        {
            spec.Validate();
            if (!_markets.TryAdd(spec.Id, new(spec)))
            {
                throw new ArgumentException($"Market {spec.Id.Value} is listed twice.");
            }
        }

        foreach (var opening in genesis.Subaccounts)
        {
            Open(opening);
        }
    }

    public BlockHeight Height { get; set; }

    public BlockTime Time { get; set; }

    public FeeRates Fees { get; }

    public ExactInt FeesCollected { get; set; }

    public Action<EngineEvent> Emit { get; }

    public OperationsQueue Queue { get; } = new();

    public BlockCalendar Calendar { get; } = new();

    public IEnumerable<Subaccount> Subaccounts => _subaccounts.Values;

    public Market? FindMarket(MarketId id) => _markets.GetValueOrDefault(id);

    public Market GetMarket(MarketId id) => FindMarket(id) ?? throw new ArgumentException($"Market {id.Value} does not exist.");

    public Subaccount? FindSubaccount(SubaccountId id) => _subaccounts.GetValueOrDefault(id);

    /// <summary>The subaccount, which starts empty at its first use.</summary>
    public Subaccount GetSubaccount(SubaccountId id)
    {
        if (!_subaccounts.TryGetValue(id, out var subaccount))
        {
            if (StatelessChecks.Check(id) is { } error)
            {
                throw new ArgumentException($"The subaccount id is not valid: {error}.");
            }

            subaccount = new();
            _subaccounts.Add(id, subaccount);
        }

        return subaccount;
    }

    /// <summary>Takes a resting order off the book and says why.</summary>
    public void Remove(OrderRecord record, RemovalReason reason)
    {
        var order = record.Resting!;
        GetMarket(record.Id.Market).Lift(record);
        Emit(new OrderRemoved(order, reason));
    }

    private void Open(GenesisSubaccount opening)
    {
        if (_subaccounts.ContainsKey(opening.Id))
        {
            throw new ArgumentException($"Subaccount {opening.Id.Owner}/{opening.Id.Number} is listed twice.");
        }

        var subaccount = GetSubaccount(opening.Id);
        foreach (var holdings in (Holdings[])[subaccount.Committed, subaccount.Optimistic])
        {
            holdings.Usdc = opening.Usdc;
            foreach (var (market, size) in opening.Positions)
            {
                holdings.Apply(new(GetMarket(market), size, default));
            }
        }
    }
}
