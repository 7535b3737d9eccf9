using static TradingConnectors.Hyperliquid.Tests.FakeShapes;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>The fake exchange's books and matching, by price and then time. Its owner serialises all calls.</summary>
internal sealed class FakeExchange(FakeStream stream)
{
    private readonly List<FakeOrder> _resting = [];
    private readonly HashSet<string> _changedBooks = [];
    private long _lastId = 7_000_000_000;
    private int _fillsPublished;

    public List<(string Coin, int SizeDecimals)> Markets { get; set; } = [("BTC", 5), ("ETH", 4), ("SOL", 2), ("kPEPE", 0)];

    public FakeAccount Account { get; } = new();

    /// <summary>Every order of the account that left a record, oldest first.</summary>
    public List<FakeOrder> Orders { get; } = [];

    /// <summary>The time of the current block, in Unix milliseconds.</summary>
    public long Now { get; private set; }

    public IEnumerable<FakeOrder> OpenOrders => _resting.Where(order => order.IsOurs);

    public IEnumerable<FakeOrder> Resting(string coin, Side side) =>
        _resting.Where(order => order.Coin == coin && order.Side == side).OrderBy(order => -order.Sign * order.Price);

    /// <summary>Runs a step in a block of its own, whose time is later than the last even if the clock stands still.</summary>
    public T InBlock<T>(long clock, Func<T> step)
    {
        Now = Math.Max(Now + 1, clock);
        var result = step();
        foreach (var coin in _changedBooks)
        {
            stream.Publish($"l2Book {coin}", "l2Book", Book(this, coin));
        }

        _changedBooks.Clear();
        if (_fillsPublished < Account.Fills.Count)
        {
            _fillsPublished = Account.Fills.Count;
            stream.Publish("clearinghouseState", "clearinghouseState", new { dex = "", clearinghouseState = FakeShapes.Account(Account, Now) });
        }

        return result;
    }

    /// <summary>Places an order of the account, and returns its status as the reply gives it.</summary>
    public object Place(FakeOrder order)
    {
        order.Oid = ++_lastId;
        order.Time = Now;
        Orders.Add(order);
        if (Objection(order) is var (status, text))
        {
            End(order, status);
            return new { error = $"{text} asset={Markets.FindIndex(market => market.Coin == order.Coin)}" };
        }

        order.Remaining = order.ReduceOnly ? Math.Min(order.Size, Account.Reducible(order)) : order.Size;
        Announce(order);
        Match(order, Crossing(order));
        var fills = Account.Fills.FindAll(fill => fill.Order.Oid == order.Oid);
        if (order.Remaining > 0 && order.Tif != "Ioc")
        {
            Rest(order);
            return new { resting = new { oid = order.Oid, cloid = order.Cloid } };
        }

        // An immediate order that traded in part also ends as filled, and shows nothing left.
        order.Remaining = 0;
        End(order, "filled");
        var total = fills.Sum(fill => fill.Size);
        return new { filled = new { totalSz = Number(total), avgPx = Number(fills.Sum(fill => fill.Size * fill.Price) / total), oid = order.Oid, cloid = order.Cloid } };
    }

    /// <summary>Lets a counterparty's order take the account's orders, and rests what is left unless it is immediate. Returns what traded.</summary>
    public decimal PlaceForCounterparty(FakeOrder order)
    {
        order.Oid = ++_lastId;
        Match(order, Crossing(order).FindAll(maker => maker.IsOurs));
        if (order.Remaining > 0 && order.Tif != "Ioc")
        {
            Rest(order);
        }

        return order.Size - order.Remaining;
    }

    /// <summary>Cancels the resting orders that fit, and says whether there were any.</summary>
    public bool Cancel(Predicate<FakeOrder> fits)
    {
        var orders = _resting.FindAll(fits);
        orders.ForEach(order => End(order, "canceled"));
        return orders.Count > 0;
    }

    private (string Status, string Text)? Objection(FakeOrder order) => order switch
    {
        _ when order.Price * order.Size < 10 => ("minTradeNtlRejected", "Order must have minimum value of $10."),
        { ReduceOnly: true } when Account.Reducible(order) == 0 => ("reduceOnlyRejected", "Reduce only order would increase position."),
        _ when (order.Size - Account.Reducible(order)) * order.Price / FakeAccount.Leverage > Account.Free && !order.ReduceOnly =>
            ("perpMarginRejected", "Insufficient margin to place order."),
        { Tif: "Alo" } when Crossing(order).Count > 0 => ("badAloPxRejected", "Post only order would have immediately matched."),
        { Tif: "Ioc" } when Crossing(order).TrueForAll(maker => maker.IsOurs) =>
            ("iocCancelRejected", "Order could not immediately match against any resting orders."),
        _ => null,
    };

    private List<FakeOrder> Crossing(FakeOrder taker) =>
        [.. Resting(taker.Coin, taker.Side == Side.Buy ? Side.Sell : Side.Buy).Where(maker => taker.Sign * (taker.Price - maker.Price) >= 0)];

    private void Match(FakeOrder taker, List<FakeOrder> makers)
    {
        foreach (var maker in makers.TakeWhile(_ => taker.Remaining > 0))
        {
            if (maker.IsOurs && taker.IsOurs)
            {
                End(maker, "selfTradeCanceled");
                continue;
            }

            var size = Math.Min(taker.Remaining, maker.ReduceOnly ? Math.Min(maker.Remaining, Account.Reducible(maker)) : maker.Remaining);
            if (size > 0)
            {
                Trade(taker, maker, size);
            }

            if (maker.Remaining == 0 || (maker.ReduceOnly && Account.Reducible(maker) == 0))
            {
                End(maker, maker.Remaining == 0 ? "filled" : "reduceOnlyCanceled");
            }
        }
    }

    private void Trade(FakeOrder taker, FakeOrder maker, decimal size)
    {
        taker.Remaining -= size;
        maker.Remaining -= size;
        _changedBooks.Add(maker.Coin);
        var fill = new FakeFill(taker.IsOurs ? taker : maker, maker.Price, size, taker.IsOurs, Now, ++_lastId, Account.Position(maker.Coin));
        Account.Apply(fill);
        stream.Publish("userEvents", "user", new { fills = new[] { Fill(fill) } });
    }

    private void Rest(FakeOrder order)
    {
        _resting.Add(order);
        _changedBooks.Add(order.Coin);
    }

    private void End(FakeOrder order, string status)
    {
        order.Status = status;
        if (_resting.Remove(order))
        {
            _changedBooks.Add(order.Coin);
        }

        Announce(order);
    }

    private void Announce(FakeOrder order)
    {
        if (order.IsOurs)
        {
            stream.Publish("orderUpdates", "orderUpdates", new[] { Update(order, withKind: false, Now) });
        }
    }
}
