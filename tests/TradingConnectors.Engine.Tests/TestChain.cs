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

    public TestChain(MarketSpec? market = null, FeeRates fees = default)
    {
        Engine = new(new() { Height = new(10), Time = new(1_000), Fees = fees, Markets = [market ?? Market] }, Events.Add);
        foreach (var name in (string[])["alice", "bob", "carl"])
        {
            Engine.Deposit(Account(name), Rich);
        }
    }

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

    /// <summary>Places orders that must be admitted.</summary>
    public void Place(params Order[] orders) => Assert.All(orders, order => Assert.Null(Engine.Place(order)));

    public void Commit(int blocks = 1)
    {
        for (; blocks > 0; blocks--)
        {
            Engine.CommitBlock(Engine.Time + 1);
        }
    }

    public (ulong Price, ulong Size)[] Levels(OrderSide side) =>
        [.. Engine.GetLevels(Market.Id, side, int.MaxValue).Select(level => (level.Price.Value, checked((ulong)level.Size)))];

    public RemovalReason[] RemovalsOf(Order order) =>
        [.. Events.OfType<OrderRemoved>().Where(each => each.Order == order).Select(each => each.Reason)];
}
