namespace TradingConnectors.Engine.Tests;

/// <summary>Keeps books and stored orders of its own from the engine's events, and holds the engine's answers against them.</summary>
internal sealed class BookChecker
{
    private readonly HashSet<Order> _resting = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Order> _stored = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Order> _untriggered = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Order, UInt128> _executed = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(MarketId Market, OrderSide Side, Subticks Price), UInt128> _reportedLevels = [];

    public void Observe(EngineEvent happened)
    {
        switch (happened)
        {
            case OrderRested(var order):
                CheckMayTrade(order);
                _resting.Add(order);
                break;
            case OrderRemoved(var order, _):
                _resting.Remove(order);
                break;
            case OrderStored(var order):
                Assert.True(_stored.Add(order));
                _untriggered.UnionWith(order.Id.Kind == OrderKind.Conditional ? [order] : []);
                break;
            case OrderTriggered(var order):
                Assert.True(_untriggered.Remove(order));
                break;
            case OrderDeleted(var order, var reason):
                Assert.True(_stored.Remove(order));
                Assert.True(reason is not null || _executed[order] == order.Size.Value, "An order ended as filled, and was not.");
                break;
            case OrdersMatched(var fill):
                CheckMatch(fill);
                break;
            case FillCommitted(var fill):
                Array.ForEach([fill.Maker, fill.Taker, fill.Maker.Parent, fill.Taker.Parent], order => Execute(order, fill.Size));
                break;
            case Restarted:
                Assert.DoesNotContain(_resting, order => order.Id.IsShortTerm);
                _resting.Clear();
                break;
            case BookLevelChanged(var market, var side, var level):
                _reportedLevels[(market, side, level.Price)] = level.Size;
                if (level.Size == 0)
                {
                    _reportedLevels.Remove((market, side, level.Price));
                }

                break;
        }
    }

    public void Check(MatchingEngine engine)
    {
        Assert.True(_stored.SetEquals(engine.GetStoredOrders().Select(each => each.Order)), "The stored orders are not those that the events told of.");
        Assert.True(_resting.All(order => order.GoodTilBlock > engine.Height || order.GoodTilBlockTime >= engine.Time), "An expired order rests.");
        foreach (var market in engine.GetMarkets().Select(each => each.Spec.Id))
        {
            var bids = CheckSide(engine, market, OrderSide.Buy);
            var asks = CheckSide(engine, market, OrderSide.Sell);
            Assert.True(bids.Length == 0 || asks.Length == 0 || bids[0].Price.Value < asks[0].Price.Value, "The book is crossed.");
        }
    }

    private PriceLevel[] CheckSide(MatchingEngine engine, MarketId market, OrderSide side)
    {
        var fromOrders = _resting
            .Where(order => order.Id.Market == market && order.Side == side)
            .GroupBy(order => order.Price)
            .Select(level => new PriceLevel(level.Key, level.Aggregate(UInt128.Zero, (sum, order) => sum + (order.Size - engine.GetFilled(order.Id)).Value)));
        var reported = _reportedLevels.Where(each => each.Key.Market == market && each.Key.Side == side).Select(each => new PriceLevel(each.Key.Price, each.Value));
        var levels = engine.GetLevels(market, side, int.MaxValue);
        foreach (var expected in (IEnumerable<PriceLevel>[])[fromOrders, reported])
        {
            Assert.True(levels.SequenceEqual(expected.OrderBy(level => side == OrderSide.Buy ? ~level.Price.Value : level.Price.Value)), "The book is not as the events told.");
        }

        return levels;
    }

    private void CheckMayTrade(Order order) =>
        Assert.True(order.Id.Kind is OrderKind.ShortTerm or OrderKind.Liquidation || (order.Id.Kind != OrderKind.Twap && _stored.Contains(order) && !_untriggered.Contains(order)));

    private void CheckMatch(Fill fill)
    {
        CheckMayTrade(fill.Taker);
        Assert.True(_resting.Contains(fill.Maker) && !fill.Size.IsZero);
        Assert.NotEqual(fill.Maker.Id.Subaccount, fill.Taker.Id.Subaccount);
        Assert.NotEqual(fill.Maker.Side, fill.Taker.Side);
        Assert.NotEqual(TimeInForce.PostOnly, fill.Taker.TimeInForce);
        Assert.NotEqual(TimeInForce.ImmediateOrCancel, fill.Maker.TimeInForce);
        Assert.True(fill.Taker.Side == OrderSide.Buy ? fill.Price.Value <= fill.Taker.Price.Value : fill.Price.Value >= fill.Taker.Price.Value);

        // A taker that was resting has been lifted to be placed again, which no event tells.
        _resting.Remove(fill.Taker);
        if (fill.MakerFilled == fill.Maker.Size)
        {
            _resting.Remove(fill.Maker);
        }
    }

    private void Execute(Order? order, Quantums size)
    {
        if (order is not null)
        {
            _executed[order] = _executed.GetValueOrDefault(order) + size.Value;
            Assert.True(_executed[order] <= order.Size.Value, "An order overfilled.");
        }
    }
}
