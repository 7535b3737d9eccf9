using System.Numerics;

namespace TradingConnectors.Engine.Tests;

/// <summary>Keeps positions and funding of its own from the engine's events, and holds the engine's balances against them.</summary>
internal sealed class MoneyChecker(Genesis genesis)
{
    private const int Million = 1_000_000;

    private readonly Queue<Trade> _uncommitted = new();
    private readonly Dictionary<(SubaccountId, MarketId), ExactInt> _positions = [];
    private readonly Dictionary<SubaccountId, ExactInt> _unsettled = [];
    private readonly Dictionary<SubaccountId, SubaccountChanged> _reported = [];
    private ExactInt _fees;
    private ExactInt _fund = genesis.InsuranceFund;
    private BigInteger _roundedOff;

    public void Observe(EngineEvent happened)
    {
        switch (happened)
        {
            case OrdersMatched(var fill):
                _uncommitted.Enqueue(fill);
                break;
            case PositionsOffset(var offset):
                _uncommitted.Enqueue(offset);
                break;
            case TradeDiscarded(var trade):
                Assert.Same(_uncommitted.Dequeue(), trade);
                break;
            case FillCommitted(var fill):
                Commit(fill);
                break;
            case OffsetCommitted(var offset):
                Assert.Same(_uncommitted.Dequeue(), offset);
                Move(offset.Closed, offset.Market, offset.Side == OrderSide.Buy ? offset.Size : -offset.Size, mustReduce: true);
                Move(offset.Counterparty, offset.Market, offset.Side == OrderSide.Buy ? -offset.Size : offset.Size, mustReduce: true);
                break;
            case BlockCommitted or Restarted:
                Assert.Empty(_uncommitted);
                break;
            case FundingAccrued accrued:
                Assert.Equal(_positions[(accrued.Subaccount, accrued.Market)], accrued.Position);
                _unsettled[accrued.Subaccount] = _unsettled.GetValueOrDefault(accrued.Subaccount) + accrued.Millionths;
                break;
            case FundingSettled(var id, var usdc):
                Assert.True(_unsettled.Remove(id, out var exact));
                var fraction = exact.ToBigInteger() - (usdc.ToBigInteger() * Million);
                Assert.InRange(fraction, 0, Million - 1);
                _roundedOff += fraction;
                break;
            case SubaccountChanged changed:
                _reported[changed.Subaccount] = changed;
                break;
        }
    }

    public void Check(MatchingEngine engine)
    {
        Assert.Equal((_fees, _fund), (engine.FeesCollected, engine.InsuranceFund));
        Assert.True(_fund.Sign >= 0, "The insurance fund is overdrawn.");
        Assert.Equal(0, Sum(each => engine.GetUsdc(each.Id) - each.Usdc) + _fees + _fund - genesis.InsuranceFund + engine.FundingPool);

        // Funding sums to zero, so the pool holds what is still to be settled plus exactly the fractions rounded off.
        Assert.Equal(Sum(each => engine.GetUnsettledFunding(each.Id)).ToBigInteger() + _roundedOff, engine.FundingPool.ToBigInteger() * Million);
        foreach (var market in engine.GetMarkets().Select(each => each.Spec.Id))
        {
            Assert.True(genesis.Subaccounts.All(each => engine.GetPosition(each.Id, market) == _positions.GetValueOrDefault((each.Id, market))));
            Assert.Equal(0, Sum(each => engine.GetPosition(each.Id, market)));
        }

        foreach (var opening in genesis.Subaccounts)
        {
            var reported = _reported.GetValueOrDefault(opening.Id) ?? new(opening.Id, opening.Usdc, opening.Positions);
            Assert.True(reported.Usdc == engine.GetUsdc(opening.Id) && reported.Positions.SequenceEqual(engine.GetPositions(opening.Id)), "A change went unreported.");
        }
    }

    private ExactInt Sum(Func<GenesisSubaccount, ExactInt> part) => genesis.Subaccounts.Aggregate(default(ExactInt), (sum, each) => sum + part(each));

    private void Commit(Fill fill)
    {
        Assert.Same(_uncommitted.Dequeue(), fill);
        Assert.True(fill.IsLiquidation ? fill.TakerFee.Sign == 0 && fill.MakerFee.Sign >= 0 : fill.InsuranceFee.Sign == 0);
        _fees += fill.MakerFee + fill.TakerFee;
        _fund += fill.InsuranceFee;
        foreach (var order in (Order[])[fill.Maker, fill.Taker])
        {
            ExactInt size = fill.Size.Value;
            Move(order.Id.Subaccount, order.Id.Market, order.Side == OrderSide.Buy ? size : -size, order.ReduceOnly || order.Id.Kind == OrderKind.Liquidation);
        }
    }

    private void Move(SubaccountId id, MarketId market, ExactInt change, bool mustReduce)
    {
        var before = _positions.GetValueOrDefault((id, market));
        _positions[(id, market)] = before + change;
        Assert.True(!mustReduce || (change.Sign == -before.Sign && change.Abs() <= before.Abs()), "A trade that had to reduce a position did not.");
    }
}
