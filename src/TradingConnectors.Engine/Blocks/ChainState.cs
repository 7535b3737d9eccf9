namespace TradingConnectors.Engine;

/// <summary>The state that the parts of the engine share.</summary>
internal sealed class ChainState(Genesis rules, Action<EngineEvent> emit, ChangeFeed changes)
{
    private readonly Dictionary<MarketId, Market> _markets = [];
    private readonly Dictionary<SubaccountId, Subaccount> _subaccounts = [];

    // Nearly every subaccount has number zero, and a dictionary hashes plain text faster than it does an id.
    private readonly Dictionary<string, Subaccount> _numberZero = [];

    /// <summary>The fees, limits and settings. The height, time, markets and balances in it are not kept up.</summary>
    public Genesis Rules { get; } = rules with { Markets = [], Subaccounts = [] };

    public BlockHeight Height { get; set; } = rules.Height;

    public BlockTime Time { get; set; } = rules.Time;

    public Action<EngineEvent> Emit { get; } = emit;

    public ChangeFeed Changes { get; } = changes;

    public Treasury Treasury { get; } = new() { InsuranceFund = rules.InsuranceFund, OptimisticInsuranceFund = rules.InsuranceFund };

    public OperationsQueue Queue { get; } = new();

    public RecordTable Records { get; } = new();

    public BlockCalendar Calendar { get; } = new();

    public RiskWatch Watch { get; } = new();

    public RateLimiter ShortTermRate { get; } = new(rules.Limits.ShortTermRate);

    public RateLimiter StatefulRate { get; } = new(rules.Limits.StatefulRate);

    /// <summary>The stateful ids that the block now being made has cancelled.</summary>
    public HashSet<OrderId> CancelledInBlock { get; } = [];

    /// <summary>The stateful ids that the operations of the block now being made have filled or removed.</summary>
    public HashSet<OrderId> RemovedInBlock { get; } = [];

    /// <summary>The first block that allows withdrawals again after a bankrupt subaccount was seen.</summary>
    public BlockHeight WithdrawalsOpenAt { get; set; }

    public bool AreWithdrawalsBlocked => Height + 1 < WithdrawalsOpenAt;

    /// <summary>By ascending id.</summary>
    public List<Market> Markets { get; } = [];

    public IEnumerable<Subaccount> Subaccounts => _subaccounts.Values;

    public Market? FindMarket(MarketId id) => _markets.TryGetValue(id, out var market) ? market : null;

    public Market GetMarket(MarketId id) => FindMarket(id) ?? throw new ArgumentException($"Market {id.Value} does not exist.");

    public void AddMarket(MarketSpec spec)
    {
        spec.Validate();
        var market = new Market(spec, Changes);
        if (!_markets.TryAdd(spec.Id, market))
        {
            throw new ArgumentException($"Market {spec.Id.Value} is listed twice.");
        }

        Markets.Insert(Markets.FindLastIndex(each => each.Spec.Id.Value < spec.Id.Value) + 1, market);
    }

    public Subaccount? FindSubaccount(SubaccountId id) =>
        id is { Number: 0, Owner: not null } && _numberZero.TryGetValue(id.Owner, out var subaccount) ? subaccount : _subaccounts.GetValueOrDefault(id);

    /// <summary>The subaccount, which starts empty at its first use.</summary>
    public Subaccount GetSubaccount(SubaccountId id) => FindSubaccount(id) ?? AddSubaccount(id);

    public OrderRecord? FindRecord(in OrderId id) => FindSubaccount(id.Subaccount)?.Find(id);

    /// <summary>Takes a resting order off the book and says why.</summary>
    public void Remove(OrderRecord record, RemovalReason reason)
    {
        var order = record.Resting!;
        GetMarket(record.Id.Market).Lift(record);
        Emit(new OrderRemoved(order, reason));
    }

    private Subaccount AddSubaccount(SubaccountId id)
    {
        if (StatelessChecks.Check(id) is { } error)
        {
            throw new ArgumentException($"The subaccount id is not valid: {error}.");
        }

        var subaccount = new Subaccount(id, _subaccounts.Count, Records)
        {
            ShortTermUsage = ShortTermRate.UsageOf(id.Owner),
            StatefulUsage = StatefulRate.UsageOf(id.Owner),
        };
        _subaccounts.Add(id, subaccount);
        if (id.Number == 0)
        {
            _numberZero.Add(id.Owner, subaccount);
        }

        return subaccount;
    }
}
