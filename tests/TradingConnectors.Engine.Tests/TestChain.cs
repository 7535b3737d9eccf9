namespace TradingConnectors.Engine.Tests;

/// <summary>An engine at height 10 and time 1,000, on a market whose arithmetic is plain: a fill moves price × size.</summary>
internal sealed class TestChain
{
    public const long Rich = 1_000_000_000;

    public static readonly MarketSpec Market = new()
    {
        Id = new(0),
        AtomicResolution = -6,
        QuantumConversionExponent = 0,
        Step = new(5),
        Tick = new(10),
        PriceExponent = 0,
        InitialOraclePrice = 100,
        InitialMarginPpm = 100_000,
        MaintenanceFractionPpm = 500_000,
    };

    public static readonly Genesis Start = new() { Height = new(10), Time = new(1_000), Markets = [Market] };

    public TestChain(MarketSpec? market = null, FeeRates fees = default)
        : this(Start with { Fees = fees, Markets = [market ?? Market] })
    {
    }

    public TestChain(Genesis genesis, OptionalEvents optional = OptionalEvents.None)
    {
        Engine = new(genesis, Observe, optional);
        foreach (var name in (string[])["alice", "bob", "carl"])
        {
            Engine.Deposit(Account(name), Rich);
        }

        Events.Clear();
    }

    /// <summary>Which events the listener throws at, as a fault in the middle of a change.</summary>
    public Predicate<EngineEvent> FailsAt { get; set; } = _ => false;

    public MatchingEngine Engine { get; }

    public List<EngineEvent> Events { get; } = [];

    public IEnumerable<Fill> Matches => Events.OfType<OrdersMatched>().Select(each => each.Fill);

    public static SubaccountId Account(string owner) => new(owner, 0);

    public static Order Buy(string owner, ulong size, ulong price, uint clientId = 0) => new()
    {
        Id = new(Account(owner), clientId, OrderKind.ShortTerm, Market.Id),
        Side = OrderSide.Buy,
        Size = new(size),
        Price = new(price),
        GoodTilBlock = new(20),
    };

    public static Order Sell(string owner, ulong size, ulong price, uint clientId = 0) => Buy(owner, size, price, clientId) with { Side = OrderSide.Sell };

    public static Order LongTerm(Order order) =>
        order with { Id = order.Id with { Kind = OrderKind.LongTerm }, GoodTilBlock = default, GoodTilBlockTime = new(2_000) };

    public static Order Conditional(Order order, ConditionType condition, ulong trigger) =>
        LongTerm(order) with { Id = order.Id with { Kind = OrderKind.Conditional }, Condition = condition, Trigger = new(trigger) };

    /// <summary>Five legs, a minute apart.</summary>
    public static Order Twap(Order order, uint tolerancePpm = 0) =>
        LongTerm(order) with { Id = order.Id with { Kind = OrderKind.Twap }, Twap = new(300, 60, tolerancePpm) };

    public static Order Immediate(Order order) => order with { TimeInForce = TimeInForce.ImmediateOrCancel };

    public static GenesisSubaccount Holder(string owner, long usdc, long position) =>
        new(Account(owner), usdc, new Dictionary<MarketId, ExactInt> { [Market.Id] = position });

    /// <summary>Places orders that must be admitted.</summary>
    public void Place(params Order[] orders) => Assert.All(orders, order => Assert.Null(Engine.Place(order)));

    public void Commit(int blocks = 1)
    {
        for (; blocks > 0; blocks--)
        {
            Engine.CommitBlock(Engine.Time + 1);
        }
    }

    public void CommitAfter(long seconds) => Engine.CommitBlock(Engine.Time + seconds);

    public void CommitPrice(ulong price)
    {
        Engine.SetOraclePrice(Market.Id, price);
        Commit();
    }

    public void CommitStatus(MarketStatus status)
    {
        Engine.SetStatus(Market.Id, status);
        Commit();
    }

    public (long Usdc, long Position) HoldingsOf(string owner) =>
        ((long)Engine.GetUsdc(Account(owner)).ToBigInteger(), (long)Engine.GetPosition(Account(owner), Market.Id).ToBigInteger());

    public List<T> Seen<T>() => [.. Events.OfType<T>()];

    public (ulong Price, ulong Size)[] Levels(OrderSide side) =>
        [.. Engine.GetLevels(Market.Id, side, int.MaxValue).Select(level => (level.Price.Value, checked((ulong)level.Size)))];

    public RemovalReason[] RemovalsOf(Order order) =>
        [.. Events.OfType<OrderRemoved>().Where(each => each.Order == order).Select(each => each.Reason)];

    private void Observe(EngineEvent happened)
    {
        Events.Add(happened);
        if (FailsAt(happened))
        {
            throw new InvalidOperationException("An injected fault.");
        }
    }
}
