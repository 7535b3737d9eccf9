using System.Numerics;

namespace TradingConnectors.Engine.Tests;

/// <summary>Keeps books of its own from the engine's events, and holds the engine's answers against them.</summary>
internal sealed class FlowChecker(Genesis genesis)
{
    private readonly List<Order> _resting = [];
    private readonly List<Fill> _uncommitted = [];
    private readonly Dictionary<Order, ulong> _executed = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(SubaccountId, MarketId), BigInteger> _positions = [];
    private readonly HashSet<Order> _deleted = new(ReferenceEqualityComparer.Instance);

    public List<EngineEvent> Events { get; } = [];

    public void Observe(EngineEvent happened)
    {
        Events.Add(happened);
        switch (happened)
        {
            case OrderRested(var order):
                Assert.DoesNotContain(order, _deleted);
                Lift(order);
                _resting.Add(order);
                break;
            case OrderRemoved(var order, _):
                Lift(order);
                break;
            case OrderDeleted(var order, _):
                Assert.True(_deleted.Add(order));
                break;
            case OrdersMatched(var fill):
                CheckMatch(fill);
                _uncommitted.Add(fill);
                break;
            case FillCommitted(var fill):
                Assert.Same(_uncommitted[0], fill);
                _uncommitted.RemoveAt(0);
                Book(fill.Maker, fill.Size);
                Book(fill.Taker, fill.Size);
                break;
        }
    }

    public void Check(MatchingEngine engine)
    {
        var usdc = genesis.Subaccounts.Aggregate(engine.FeesCollected, (sum, each) => sum + engine.GetUsdc(each.Id) - each.Usdc);
        Assert.Equal(0, usdc);
        _resting.RemoveAll(order => !(engine.GetFilled(order.Id) < order.Size));
        Assert.All(_resting, order => Assert.True(order.GoodTilBlock > engine.Height || order.GoodTilBlockTime > engine.Time));
        foreach (var market in genesis.Markets.Select(spec => spec.Id))
        {
            var positions = genesis.Subaccounts.Select(each => engine.GetPosition(each.Id, market).ToBigInteger()).ToList();
            Assert.Equal(genesis.Subaccounts.Select(each => _positions.GetValueOrDefault((each.Id, market))), positions);
            Assert.Equal(0, positions.Aggregate(BigInteger.Add));

            var bids = CheckSide(engine, market, OrderSide.Buy);
            var asks = CheckSide(engine, market, OrderSide.Sell);
            Assert.True(bids.Length == 0 || asks.Length == 0 || bids[0].Price.Value < asks[0].Price.Value, "The book is crossed.");
        }
    }

    private void Lift(Order order) => _resting.RemoveAll(each => ReferenceEquals(each, order));

    private PriceLevel[] CheckSide(MatchingEngine engine, MarketId market, OrderSide side)
    {
        var expected = _resting
            .Where(order => order.Id.Market == market && order.Side == side)
            .GroupBy(order => order.Price)
            .Select(level => new PriceLevel(level.Key, (ulong)level.Sum(order => (long)(order.Size - engine.GetFilled(order.Id)).Value)))
            .OrderBy(level => (long)level.Price.Value * (side == OrderSide.Buy ? -1 : 1));
        var levels = engine.GetLevels(market, side, int.MaxValue);
        Assert.Equal(expected, levels);
        return levels;
    }

    private static void CheckMatch(Fill fill)
    {
        Assert.False(fill.Size.IsZero);
        Assert.NotEqual(fill.Maker.Id.Subaccount, fill.Taker.Id.Subaccount);
        Assert.NotEqual(fill.Maker.Side, fill.Taker.Side);
        Assert.NotEqual(TimeInForce.PostOnly, fill.Taker.TimeInForce);
        Assert.NotEqual(TimeInForce.ImmediateOrCancel, fill.Maker.TimeInForce);
        Assert.True(fill.Taker.Side == OrderSide.Buy ? fill.Price.Value <= fill.Taker.Price.Value : fill.Price.Value >= fill.Taker.Price.Value);
    }

    private void Book(Order order, Quantums size)
    {
        Assert.DoesNotContain(order, _deleted);
        _executed[order] = _executed.GetValueOrDefault(order) + size.Value;
        Assert.True(_executed[order] <= order.Size.Value, "An order overfilled.");

        var key = (order.Id.Subaccount, order.Id.Market);
        var before = _positions.GetValueOrDefault(key);
        var after = _positions[key] = order.Side == OrderSide.Buy ? before + size.Value : before - size.Value;
        Assert.True(!order.ReduceOnly || (after.Sign != -before.Sign && BigInteger.Abs(after) < BigInteger.Abs(before)), "A reduce-only order did not reduce.");
    }
}
