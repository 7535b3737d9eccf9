using static TradingConnectors.Engine.Tests.TestChain;

namespace TradingConnectors.Engine.Tests;

public class ValidationTests
{
    private const long LastTime = 1_000 + 8_208_000;

    private static readonly Order Short = Buy("alice", 50, 100);
    private static readonly Order Long = LongTerm(Short);
    private static readonly Order Immediate = TestChain.Immediate(Short);
    private static readonly Order Stop = Conditional(Short, ConditionType.StopLoss, 110);
    private static readonly Order Sliced = Twap(Short);

    private static readonly Dictionary<string, (Func<TestChain, ChainError?> Act, string? Name, int Code)> Cases = new()
    {
        ["fill-or-kill, before all else"] = (Place(Short with { TimeInForce = TimeInForce.FillOrKill, Size = default }), "ErrDeprecatedField", 48),
        ["no owner"] = (Place(Buy("", 50, 100)), "ErrInvalidSubaccountIdOwner", 201),
        ["the last subaccount number"] = (Place(Short with { Id = Short.Id with { Subaccount = new("alice", 128_000) } }), null, 0),
        ["too high a subaccount number"] = (Place(Short with { Id = Short.Id with { Subaccount = new("alice", 128_001) } }), "ErrInvalidSubaccountIdNumber", 200),
        ["an unknown side"] = (Place(Short with { Side = (OrderSide)3, TimeInForce = (TimeInForce)9 }), "ErrInvalidOrderSide", 3),
        ["an unknown time in force"] = (Place(Short with { Side = 0, TimeInForce = (TimeInForce)9 }), "ErrInvalidTimeInForce", 44),
        ["no side"] = (Place(Short with { Side = 0 }), "ErrInvalidOrderSide", 3),
        ["no size"] = (Place(Buy("alice", 0, 0)), "ErrInvalidOrderQuantums", 4),
        ["no good-til block"] = (Place(Short with { GoodTilBlock = default }), "ErrInvalidOrderGoodTilBlock", 5),
        ["no good-til time"] = (Place(Long with { GoodTilBlockTime = default }), "ErrInvalidStatefulOrderGoodTilBlockTime", 3001),
        ["unknown flags"] = (Place(Long with { Id = Long.Id with { Kind = (OrderKind)1 } }), "ErrInvalidOrderFlag", 3000),
        ["a long-term IOC"] = (Place(LongTerm(Immediate)), "ErrLongTermOrdersCannotRequireImmediateExecution", 3002),
        ["a reduce-only that could rest"] = (Place(Short with { ReduceOnly = true }), "ErrReduceOnlyDisabled", 9003),
        ["no price"] = (Place(Buy("alice", 50, 0)), "ErrInvalidOrderSubticks", 6),
        ["an unknown condition"] = (Place(Short with { Side = 0, Condition = (ConditionType)3 }), "ErrInvalidConditionType", 6000),
        ["a blank router"] = (Place(Short with { Router = "", GoodTilBlock = default }), "ErrInvalidOrderRouterAddress", 11000),
        ["half a surrogate pair as owner"] = (Place(Buy("a\ud800", 50, 100)), "ErrInvalidSubaccountIdOwner", 201),
        ["a whole surrogate pair as owner"] = (Place(Buy("a\ud83d\ude00", 50, 100)), null, 0),
        ["a suborder from a user"] = (Place(Long with { Id = Long.Id with { Kind = OrderKind.TwapSuborder } }), "ErrInvalidOrderFlag", 3000),
        ["a liquidation from a user"] = (Place(Long with { Id = Long.Id with { Kind = OrderKind.Liquidation } }), "ErrInvalidOrderFlag", 3000),
        ["no condition"] = (Place(Stop with { Condition = default, Trigger = default }), "ErrInvalidConditionType", 6000),
        ["a stray condition"] = (Place(Long with { Condition = ConditionType.StopLoss }), "ErrInvalidConditionType", 6000),
        ["no trigger"] = (Place(Stop with { Trigger = default }), "ErrInvalidConditionalOrderTriggerSubticks", 6001),
        ["a stray trigger"] = (Place(Sliced with { Trigger = new(10) }), "ErrInvalidConditionalOrderTriggerSubticks", 6001),
        ["a trigger off the tick"] = (Place(Stop with { Trigger = new(111) }), "ErrInvalidPlaceOrder", 12),
        ["a taken id, before its trigger"] = (Then(Place(Stop), Place(Stop with { Trigger = new(111) })), "ErrStatefulOrderAlreadyExists", 3005),
        ["the highest builder fee"] = (Place(Short with { Builder = new("bob", 10_000), Router = "carl" }), null, 0),
        ["too high a builder fee"] = (Place(Short with { Builder = new("bob", 10_001) }), "ErrInvalidBuilderCode", 50),
        ["no builder fee, before TWAP parameters"] = (Place(Sliced with { Builder = new("bob", 0), Twap = null }), "ErrInvalidBuilderCode", 50),
        ["no TWAP parameters"] = (Place(Sliced with { Twap = null }), "ErrInvalidPlaceOrder", 12),
        ["a TWAP without an interval"] = (Place(Sliced with { Twap = new(300, 0, 0) }), "ErrInvalidPlaceOrder", 12),
        ["one step for each leg"] = (Place(Sliced with { Size = new(25), Price = default }), null, 0),
        ["under one step for each leg"] = (Place(Sliced with { Size = new(20) }), "ErrInvalidPlaceOrder", 12),
        ["a market TWAP without collateral"] = (Place(Twap(Buy("nobody", 50, 0))), "ErrStatefulOrderCollateralizationCheckFailed", 3007),
        ["an unknown market"] = (Place(Short with { Id = Short.Id with { Market = new(7) } }), "ErrInvalidClob", 8),
        ["off the tick"] = (Place(Buy("alice", 50, 101)), "ErrInvalidPlaceOrder", 12),
        ["off the step"] = (Place(Buy("alice", 51, 100)), "ErrInvalidPlaceOrder", 12),
        ["the committed block"] = (Place(Short with { GoodTilBlock = new(10) }), "ErrHeightExceedsGoodTilBlock", 10),
        ["the next block"] = (Place(Short with { GoodTilBlock = new(11) }), null, 0),
        ["the last block of the window"] = (Place(Short with { GoodTilBlock = new(51) }), null, 0),
        ["past the block window"] = (Place(Short with { GoodTilBlock = new(52) }), "ErrGoodTilBlockExceedsShortBlockWindow", 11),
        ["the committed time"] = (Place(Long with { GoodTilBlockTime = new(1_000) }), "ErrTimeExceedsGoodTilBlockTime", 3003),
        ["the last second of the window"] = (Place(Long with { GoodTilBlockTime = new(LastTime) }), null, 0),
        ["past the time window"] = (Place(Long with { GoodTilBlockTime = new(LastTime + 1) }), "ErrGoodTilBlockTimeExceedsStatefulOrderTimeWindow", 3004),
        ["a pending id"] = (Then(Place(Long), Place(Long)), "ErrStatefulOrderAlreadyExists", 3005),
        ["an id with a pending cancel"] = (Then(Place(Long), Cancel(Long), Place(Long)), "ErrStatefulOrderPreviouslyCancelled", 3008),
        ["one client id under two kinds"] = (Then(Place(Long), Place(Short)), null, 0),
        ["a long-term order without collateral"] = (Place(LongTerm(Buy("nobody", 50, 100))), "ErrStatefulOrderCollateralizationCheckFailed", 3007),
        ["an order behind its cancel"] = (Then(Cancel(Short), Place(Short)), "ErrOrderIsCanceled", 7),
        ["the same order twice"] = (Then(Place(Short), Place(Short)), "ErrInvalidReplacement", 20),
        ["a replacement that turns post-only"] = (Then(Place(Short), Place(Later(Short) with { TimeInForce = TimeInForce.PostOnly })), "ErrInvalidReplacement", 20),
        ["a filled id"] = (Then(Place(Short), Place(Sell("bob", 50, 100)), Place(Later(Short))), "ErrOrderFullyFilled", 24),
        ["a reduce-only when flat"] = (Place(Immediate with { ReduceOnly = true }), "ErrReduceOnlyWouldIncreasePositionSize", 2001),
        ["an IOC with a fill"] = (Then(Place(Sell("bob", 5, 100)), Place(Immediate), Place(Later(Immediate))), "ErrImmediateExecutionOrderAlreadyFilled", 2004),
        ["a post-only that crosses"] = (Then(Place(Sell("bob", 5, 100)), Place(Short with { TimeInForce = TimeInForce.PostOnly })), "ErrPostOnlyWouldCrossMakerOrder", 2003),
        ["a cancel without a block"] = (Cancel(Short with { GoodTilBlock = default }), "ErrInvalidOrderGoodTilBlock", 5),
        ["a stale cancel"] = (Cancel(Short with { GoodTilBlock = new(10) }), "ErrHeightExceedsGoodTilBlock", 10),
        ["a cancel past the window"] = (Cancel(Short with { GoodTilBlock = new(52) }), "ErrGoodTilBlockExceedsShortBlockWindow", 11),
        ["the same cancel twice"] = (Then(Cancel(Short), Cancel(Short)), "ErrMemClobCancelAlreadyExists", 9),
        ["a cancel that lives longer"] = (Then(Cancel(Short), Cancel(Later(Short))), null, 0),
        ["a cancel without a time"] = (Cancel(Long with { GoodTilBlockTime = default }), "ErrInvalidStatefulOrderGoodTilBlockTime", 3001),
        ["a stale stateful cancel"] = (Cancel(Long with { GoodTilBlockTime = new(999) }), "ErrTimeExceedsGoodTilBlockTime", 3003),
        ["a cancel of no stateful order"] = (Cancel(Long), "ErrStatefulOrderDoesNotExist", 3006),
        ["the same stateful cancel twice"] = (Then(Place(Long), Cancel(Long), Cancel(Long)), "ErrStatefulOrderCancellationAlreadyExists", 32),
        ["a cancel that expires first"] = (Then(Place(Long), Cancel(Long with { GoodTilBlockTime = new(1_999) })), "ErrInvalidStatefulOrderCancellation", 29),
        ["an empty batch"] = (chain => chain.Engine.Cancel(new BatchCancellation(Account("alice"), [], new(20))), "ErrInvalidBatchCancel", 45),
        ["a stale batch"] = (chain => chain.Engine.Cancel(new BatchCancellation(Account("alice"), [new(new(0), [1])], new(10))), "ErrHeightExceedsGoodTilBlock", 10),
    };

    private static readonly Dictionary<string, Genesis> BadGeneses = new()
    {
        ["a step above zero"] = new() { Markets = [TestChain.Market with { Step = default }] },
        ["a tick above zero"] = new() { Markets = [TestChain.Market with { Tick = default }] },
        ["an oracle price above zero"] = new() { Markets = [TestChain.Market with { InitialOraclePrice = 0 }] },
        ["an initial margin"] = new() { Markets = [TestChain.Market with { InitialMarginPpm = -1 }] },
        ["a maintenance fraction"] = new() { Markets = [TestChain.Market with { MaintenanceFractionPpm = 1_000_001 }] },
        ["exponents"] = new() { Markets = [TestChain.Market with { PriceExponent = int.MinValue }] },
        ["a status of"] = new() { Markets = [TestChain.Market with { InitialStatus = MarketStatus.Paused }] },
        ["a height of"] = Start with { Height = new(long.MaxValue) },
        ["at least one block"] = Start with { Limits = new() { StatefulRate = [new(0, 1)] } },
        ["an insurance fund"] = Start with { InsuranceFund = -1 },
        ["clamp factors"] = Start with { Funding = new() { RateClampFactor = -1 } },
        ["a position portion"] = Start with { Liquidation = new() { MaxPositionPortionPpm = 0 } },
        ["listed twice"] = new() { Markets = [TestChain.Market, TestChain.Market] },
        ["Market 4 does not exist"] = new() { Markets = [], Subaccounts = [new(Account("alice"), 0, new Dictionary<MarketId, ExactInt> { [new(4)] = 1 })] },
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    public static TheoryData<string> GenesisFaults => [.. BadGeneses.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void A_message_gets_the_chains_error_name_and_code(string message)
    {
        var (act, name, code) = Cases[message];

        var error = act(new());

        Assert.Equal((name, code), (error?.Name, error?.Code ?? 0));
    }

    [Theory]
    [MemberData(nameof(GenesisFaults))]
    public void A_bad_genesis_is_refused_with_its_cause(string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => new MatchingEngine(BadGeneses[cause], _ => { })).Message);

    [Fact]
    public void Block_time_cannot_go_back() => Assert.Throws<ArgumentOutOfRangeException>(() => new TestChain().Engine.CommitBlock(new(999)));

    private static Order Later(Order order) => order with { GoodTilBlock = order.GoodTilBlock + 1 };

    private static Func<TestChain, ChainError?> Place(Order order) => chain => chain.Engine.Place(order);

    private static Func<TestChain, ChainError?> Cancel(Order order) => chain => chain.Engine.Cancel(Cancellation.Of(order));

    private static Func<TestChain, ChainError?> Then(params Func<TestChain, ChainError?>[] steps) => chain =>
    {
        Assert.All(steps[..^1], step => Assert.Null(step(chain)));
        return steps[^1](chain);
    };
}
