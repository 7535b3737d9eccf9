using CsCheck;

namespace TradingConnectors.Engine.Tests;

/// <summary>A starting state, and seeded steps of every kind to play on it.</summary>
internal sealed class Flow
{
    private static readonly MarketSpec First = TestChain.Market with { InitialOraclePrice = 1_000, ImpactNotional = 20_000, MinPriceChangePpm = 4_000 };

    private static readonly ulong[] Edges = [1, 2, 1_000, uint.MaxValue, long.MaxValue, (ulong)long.MaxValue + 1, ulong.MaxValue - 1, ulong.MaxValue];

    private readonly PCG _random;
    private readonly bool _isExtreme;

    /// <param name="seed">Decides every step.</param>
    /// <param name="isExtreme">Whether sizes, prices, times and settings sit at the ends of their ranges.</param>
    public Flow(uint seed, bool isExtreme)
    {
        _random = new(1, seed);
        _isExtreme = isExtreme;
        Start = isExtreme ? ExtremeStart() : OrdinaryStart();
    }

    public Genesis Start { get; }

    /// <summary>The next step for an engine in this state, which can also be played on its twin. Null stands for a restart.</summary>
    public Func<MatchingEngine, ChainError?>? Next(MatchingEngine engine) => Below(200) switch
    {
        < 125 => Placement(engine),
        < 140 => Cancel(engine),
        < 143 => Batch(engine),
        < 149 => Transfer(engine),
        < 151 => null,
        _ => Block(engine),
    };

    private static Genesis OrdinaryStart() => new()
    {
        Time = new(1_000),
        Fees = new(-110, 500),
        Markets = [First, First with { Id = new(1), QuantumConversionExponent = -1, PriceExponent = -1, DefaultFundingPpm = 777 }],
        Subaccounts = Openings(TestChain.Rich, 6_000),
        Limits = new() { EquityTiers = [new(0, 2), new(10_000, 9)], ShortTermRate = [new(1, 4), new(5, 12)], StatefulRate = [new(2, 3)] },
        Funding = new(),
        Liquidation = new() { MaxPositionPortionPpm = 600_000, MinNotional = 20_000, SpreadToMaintenanceMarginPpm = 1_000_000 },
        InsuranceFund = 500,
    };

    private static GenesisSubaccount[] Openings(ExactInt rich, ExactInt poor) =>
    [
        .. new (string Owner, uint Number, ExactInt Usdc)[] { ("alice", 0, rich), ("alice", 1, rich), ("bob", 0, rich), ("carl", 0, poor), ("dave", 0, poor), ("erin", 0, poor) }
            .Select(each => new GenesisSubaccount(new(each.Owner, each.Number), each.Usdc, new Dictionary<MarketId, ExactInt>())),
    ];

    private Genesis ExtremeStart() => new()
    {
        Height = new(ChainLimits.MaxGenesisHeight),
        Time = new(long.MaxValue - 300_000),
        Fees = new(Pick(int.MinValue, 0, int.MaxValue), Pick(0, 500, int.MaxValue)),
        Markets = [ExtremeMarket(0), ExtremeMarket(uint.MaxValue)],
        Subaccounts = Openings(ExactInt.Product(1, 1, 120), ExactInt.Product(1, 1, Pick(20, 38, 60))),
        Limits = new() { EquityTiers = [new(long.MinValue, long.MaxValue)], ShortTermRate = [new(long.MaxValue, long.MaxValue)] },
        Funding = new() { RateClampFactor = 1_000, VoteClampFactor = 1_000 },
        Liquidation = new() { BankruptcyAdjustmentPpm = int.MaxValue, SpreadToMaintenanceMarginPpm = int.MaxValue, MaxNotional = Pick(Edges) },
        InsuranceFund = ulong.MaxValue,
    };

    private MarketSpec ExtremeMarket(uint id) => First with
    {
        Id = new(id),
        Step = new(1),
        Tick = new(1),
        AtomicResolution = Pick(-32, -6, 32),
        QuantumConversionExponent = Pick(-32, 0, 32),
        PriceExponent = Pick(-32, 0, 32),
        InitialMarginPpm = Pick(0, 100_000, 1_000_000),
        MaintenanceFractionPpm = Pick(0, 500_000, 1_000_000),
        MinPriceChangePpm = int.MaxValue,
        DefaultFundingPpm = Pick(int.MinValue, int.MaxValue),
        ImpactNotional = Pick(Edges),
    };

    private int Below(int count) => (int)_random.Next((uint)count);

    private T Pick<T>(params IReadOnlyList<T> choices) => choices[Below(choices.Count)];

    // Few client ids, so that replacements, repeats and cancels meet live orders.
    private OrderId Id(MatchingEngine engine)
    {
        var kind = Below(2) == 0 ? OrderKind.ShortTerm : Pick(OrderKind.LongTerm, OrderKind.LongTerm, OrderKind.Conditional, OrderKind.Conditional, OrderKind.Twap);
        return new(Pick(Start.Subaccounts).Id, (uint)Below(kind == OrderKind.ShortTerm ? 12 : 3), kind, Pick(engine.GetMarkets()).Spec.Id);
    }

    private ulong PriceNear(MarketInfo market, int ticks) => _isExtreme ? Pick(Edges) : (ulong)((long)market.OraclePrice / 10 - ticks + Below((2 * ticks) + 1)) * 10;

    private Func<MatchingEngine, ChainError?> Placement(MatchingEngine engine)
    {
        var id = Id(engine);
        var market = engine.FindMarket(id.Market)!;
        var style = Below(8);
        var order = new Order
        {
            Id = id,
            Side = Pick(OrderSide.Buy, OrderSide.Sell),
            Size = new(_isExtreme ? Pick(Edges) : (ulong)(1 + Below(id.Kind == OrderKind.Twap ? 60 : 16)) * 5),
            Price = new(id.Kind == OrderKind.Twap && Below(2) == 0 ? 0 : PriceNear(market, 3)),
            GoodTilBlock = id.IsShortTerm ? engine.Height + Below(43) : default,
            GoodTilBlockTime = id.IsShortTerm ? default : engine.Time + Below(600),
            TimeInForce = style switch { 0 or 1 => TimeInForce.ImmediateOrCancel, 2 or 3 => TimeInForce.PostOnly, _ => TimeInForce.None },
            ReduceOnly = style == 0,
            Condition = id.Kind == OrderKind.Conditional ? Pick(ConditionType.StopLoss, ConditionType.TakeProfit) : default,
            Trigger = new(id.Kind == OrderKind.Conditional ? PriceNear(market, 6) : 0),
            Twap = id.Kind == OrderKind.Twap ? new(300, Pick(30u, 100u, 300u), Pick(0u, 20_000u, _isExtreme ? 999_999u : 5_000u)) : null,
        };
        return each => each.Place(order);
    }

    private Func<MatchingEngine, ChainError?> Cancel(MatchingEngine engine)
    {
        var stored = engine.GetStoredOrders();
        var id = stored.Count > 0 && Below(3) == 0 ? Pick(stored).Order.Id : Id(engine);
        var cancel = new Cancellation(id, engine.Height + Below(43), engine.Time + Below(2_000));
        return each => each.Cancel(cancel);
    }

    private Func<MatchingEngine, ChainError?> Batch(MatchingEngine engine)
    {
        var id = Id(engine);
        var batch = new BatchCancellation(id.Subaccount, [new(id.Market, [id.ClientId, (uint)Below(12)])], engine.Height + Below(43));
        return each => each.Cancel(batch);
    }

    // Moving collateral between the poor accounts keeps them trading and near their margins, and adds none.
    private Func<MatchingEngine, ChainError?> Transfer(MatchingEngine engine)
    {
        var subaccount = Start.Subaccounts[3 + Below(3)];
        var missing = subaccount.Usdc - engine.GetRisk(subaccount.Id).NetCollateral;
        return each =>
        {
            each.Deposit(Start.Subaccounts[0].Id, -missing);
            each.Deposit(subaccount.Id, missing);
            return null;
        };
    }

    private Func<MatchingEngine, ChainError?> Block(MatchingEngine engine)
    {
        var market = Pick(engine.GetMarkets());
        var price = _isExtreme ? Pick(Edges) : Math.Clamp(PriceNear(market, Below(8) == 0 ? 16 : 2) + (ulong)Below(10), 500, 2_000);
        var time = engine.Time + (Below(60) == 0 ? (_isExtreme ? 90_000 : 3_600) : Pick(0, 1, 1, 2, 5, 30));
        var status = Below(market.Status == MarketStatus.Active ? 40 : 2) == 0 ? Pick(MarketStatus.Active, MarketStatus.Initializing, MarketStatus.FinalSettlement) : market.Status;
        var listing = Below(200) == 0 && engine.FindMarket(new(2)) is null ? Start.Markets[0] with { Id = new(2) } : null;
        return each =>
        {
            each.SetOraclePrice(market.Spec.Id, price);
            each.SetStatus(market.Spec.Id, status);
            if (listing is not null)
            {
                each.AddMarket(listing);
            }

            each.CommitBlock(time);
            return null;
        };
    }
}
