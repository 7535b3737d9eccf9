using CsCheck;

namespace TradingConnectors.Engine.Tests;

public class RandomFlowTests
{
    private static readonly Genesis Start = new()
    {
        Time = new(1_000),
        Fees = new(-110, 500),
        Markets = [TestChain.Market, TestChain.Market with { Id = new(1), QuantumConversionExponent = -1, PriceExponent = -1 }],
        Subaccounts =
        [
            .. new (string Owner, uint Number, long Usdc)[] { ("alice", 0, TestChain.Rich), ("alice", 1, TestChain.Rich), ("bob", 0, TestChain.Rich), ("carl", 0, 3_000), ("dave", 0, 500) }
                .Select(each => new GenesisSubaccount(new(each.Owner, each.Number), each.Usdc, new Dictionary<MarketId, ExactInt>())),
        ],
    };

    // Few client ids, so that replacements, repeats and cancels meet live orders.
    private static readonly Gen<OrderId> Ids = Gen.Select(
        Gen.Int[0, Start.Subaccounts.Count - 1].Select(index => Start.Subaccounts[index].Id),
        Gen.UInt[0, 9],
        Gen.Int[0, 2].Select(draw => draw == 0 ? OrderKind.LongTerm : OrderKind.ShortTerm),
        Gen.UInt[0, 1],
        (subaccount, clientId, kind, market) => new OrderId(subaccount, clientId, kind, new(market)));

    private static readonly Gen<Func<MatchingEngine, ChainError?>> Placements = Gen.Select(
        Ids,
        Gen.Enum<OrderSide>(),
        Gen.UInt[1, 20],
        Gen.UInt[8, 12],
        Gen.Int[0, 42],
        Gen.Int[0, 7],
        Func<MatchingEngine, ChainError?> (id, side, steps, ticks, life, style) => engine => engine.Place(new()
        {
            Id = id,
            Side = side,
            Size = new(steps * 5),
            Price = new(ticks * 10),
            GoodTilBlock = id.IsShortTerm ? engine.Height + life : default,
            GoodTilBlockTime = id.IsShortTerm ? default : engine.Time + life,
            TimeInForce = style switch { 0 or 1 => TimeInForce.ImmediateOrCancel, 2 or 3 => TimeInForce.PostOnly, _ => TimeInForce.None },
            ReduceOnly = style == 0,
        }));

    private static readonly Gen<Func<MatchingEngine, ChainError?>> Cancels = Gen.Select(
        Ids,
        Gen.Int[0, 42],
        Func<MatchingEngine, ChainError?> (id, life) => engine => engine.Cancel(new Cancellation(id, engine.Height + life, engine.Time + life)));

    private static readonly Gen<Func<MatchingEngine, ChainError?>> Blocks = Gen.Select(
        Gen.Int[0, 2],
        Gen.UInt[0, 1],
        Gen.UInt[90, 110],
        Func<MatchingEngine, ChainError?> (seconds, market, price) => engine =>
        {
            engine.SetOraclePrice(new(market), price);
            engine.CommitBlock(engine.Time + seconds);
            return null;
        });

    private static readonly Gen<Func<MatchingEngine, ChainError?>[]> Flows = Gen.Frequency((15, Placements), (2, Cancels), (3, Blocks)).Array[1_500];

    public static TheoryData<uint> Seeds => [.. Enumerable.Range(1, 20).Select(seed => (uint)seed)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_flow_conserves_money_never_crosses_or_overfills_and_repeats_exactly(uint seed)
    {
        var flow = Flows.Generate(new PCG(1, seed), null, out _);
        var checker = new FlowChecker(Start);
        var engine = new MatchingEngine(Start, checker.Observe);
        List<EngineEvent> repeated = [];
        var twin = new MatchingEngine(Start, repeated.Add);

        foreach (var step in flow)
        {
            Assert.Same(step(engine), step(twin));
            checker.Check(engine);
        }

        Assert.Equal(checker.Events, repeated);
        Assert.InRange(checker.Events.OfType<FillCommitted>().Count(), 150, int.MaxValue);
        Assert.InRange(checker.Events.OfType<OrderRemoved>().DistinctBy(each => each.Reason).Count(), 6, int.MaxValue);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_engine_remembers_no_id_once_everything_has_expired(uint seed)
    {
        var engine = new MatchingEngine(Start, _ => { });
        Array.ForEach(Flows.Generate(new PCG(1, seed), null, out _), step => step(engine));
        Assert.NotEqual(0, engine.CountRememberedIds());

        for (var block = 0; block < 81; block++)
        {
            engine.CommitBlock(engine.Time + 1);
        }

        Assert.Equal(0, engine.CountRememberedIds());
    }
}
