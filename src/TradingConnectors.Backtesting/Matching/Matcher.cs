namespace TradingConnectors.Backtesting;

/// <summary>
/// Matches our orders in one market against its recorded data, by rules B3 to B11 of docs/internals/fill-rules.md.
/// It has no clock and no randomness: the same calls give the same fills.
/// </summary>
internal sealed class Matcher(IMatchListener listener, PowerQueue? powerQueue)
{
    // Each in order of priority: best price first, and then the order of coming to rest.
    private readonly List<MatchOrder> _buys = [];
    private readonly List<MatchOrder> _sells = [];
    private readonly List<MatchOrder> _resting = [];
    private readonly List<MatchOrder> _waiting = [];

    public RecordedBook Book { get; } = new();

    /// <summary>Bought less sold.</summary>
    public decimal Position { get; private set; }

    /// <summary>The orders on the book, oldest first.</summary>
    public IReadOnlyList<MatchOrder> Resting => _resting;

    /// <summary>The orders whose triggers have not fired, in order of arrival.</summary>
    public IReadOnlyList<MatchOrder> Waiting => _waiting;

    public void Place(MatchOrder order)
    {
        if (!Book.IsKnown)
        {
            End(order, MatchEnd.NoBook);
        }
        else if (order.Trigger is null)
        {
            Enter(order);
        }
        else
        {
            _waiting.Add(order);
            listener.Opened(order);
        }

        EndStep();
    }

    public void Cancel(MatchOrder order)
    {
        if (!order.HasEnded)
        {
            End(order, MatchEnd.Cancelled);
            EndStep();
        }
    }

    /// <summary>Applies a book, a delta or a quote. False if it was ignored.</summary>
    public bool ApplyBook(MarketEvent change)
    {
        if (powerQueue is not null)
        {
            foreach (var order in _resting)
            {
                order.LevelBefore = Book.SideOf(order.Side).SizeAt(order.Price);
            }
        }

        if (!Book.Apply(change))
        {
            return false;
        }

        foreach (var order in _resting)
        {
            MoveUpQueue(order);
        }

        FillCrossed(_buys);
        FillCrossed(_sells);
        EndStep();
        return true;
    }

    public void ApplyTrade(TradeEvent trade)
    {
        if (!Book.IsKnown)
        {
            return;
        }

        var (orders, makers) = trade.Side == Side.Sell ? (_buys, Book.Bids) : (_sells, Book.Asks);
        var left = trade.Amount;
        for (var index = 0; index < orders.Count && !makers.IsBetter(trade.Price, orders[index].Price);)
        {
            var order = orders[index];
            if ((order.Price == trade.Price ? order.Ahead : 0) is { } ahead)
            {
                order.Ahead = Math.Max(0, ahead - trade.Amount);
                left -= FillAsMaker(order, left - ahead);
            }

            index += order.HasEnded ? 0 : 1;
        }

        Book.RemoveTraded(trade);
        EndStep();
    }

    public void ApplyMark(decimal price)
    {
        if (Book.IsKnown && _waiting.Count > 0)
        {
            Fire(_waiting.FindAll(order => order.Trigger!.IsReached(order.Side, price)));
        }
    }

    /// <summary>Lets these waiting orders enter, in this order.</summary>
    public void Fire(IEnumerable<MatchOrder> orders)
    {
        foreach (var order in orders)
        {
            if (_waiting.Remove(order))
            {
                listener.Triggered(order);
                Enter(order);
            }
        }

        EndStep();
    }

    /// <summary>For data without a book: shares an amount by priority among the resting orders of a side that the price has gone through.</summary>
    public void FillPassed(Side side, Predicate<MatchOrder> wasPassed, decimal amount)
    {
        foreach (var order in OrdersOf(side).FindAll(wasPassed))
        {
            amount -= FillAsMaker(order, amount);
        }

        EndStep();
    }

    /// <summary>The position has been closed by force.</summary>
    public void Flatten()
    {
        Position = 0;
        EndStep();
    }

    private List<MatchOrder> OrdersOf(Side side) => side == Side.Buy ? _buys : _sells;

    /// <summary>How much the order may still trade. A reduce-only one is capped at the opposing position.</summary>
    private decimal Tradable(MatchOrder order) =>
        order.ReduceOnly ? Math.Clamp(order.Side == Side.Buy ? -Position : Position, 0, order.Remaining) : order.Remaining;

    private void Enter(MatchOrder order)
    {
        if (Tradable(order) == 0)
        {
            End(order, MatchEnd.ReduceOnly);
        }
        else if (order.Type == OrderType.PostOnly && NextReached(order) is not null)
        {
            End(order, MatchEnd.PostOnly);
        }
        else if (!listener.CanAfford(order))
        {
            End(order, MatchEnd.NoFunds);
        }

        while (!order.HasEnded && NextReached(order) is { } price)
        {
            TakeAt(order, price);
        }

        if (!order.HasEnded && order.Type is OrderType.ImmediateOrCancel or OrderType.Market)
        {
            End(order, MatchEnd.ImmediateOrCancel);
        }
        else if (!order.HasEnded)
        {
            Rest(order);
        }
    }

    /// <summary>The best price within the order's limit that has free size, or a resting order of ours.</summary>
    private decimal? NextReached(MatchOrder order)
    {
        var opposite = Book.OppositeOf(order.Side);
        var ours = order.Side == Side.Buy ? _sells : _buys;
        decimal? reached = ours.Count > 0 && !opposite.IsBetter(order.Price, ours[0].Price) ? ours[0].Price : null;
        for (var depth = 0; depth < opposite.Count && !opposite.IsBetter(reached ?? order.Price, opposite[depth].Price); depth++)
        {
            if (opposite.FreeOf(opposite[depth]) > 0)
            {
                return opposite[depth].Price;
            }
        }

        return reached;
    }

    private void TakeAt(MatchOrder order, decimal price)
    {
        var ours = order.Side == Side.Buy ? _sells : _buys;
        while (ours.Count > 0 && ours[0].Price == price)
        {
            End(ours[0], MatchEnd.SelfTrade);
        }

        var opposite = Book.OppositeOf(order.Side);
        var amount = Math.Min(Tradable(order), opposite.FreeOf(new BookLevel { Price = price, Amount = opposite.SizeAt(price) }));
        if (amount > 0)
        {
            opposite.Take(price, amount);
            Fill(order, price, amount, Liquidity.Taker);
        }

        if (!order.HasEnded && Tradable(order) == 0)
        {
            End(order, MatchEnd.ReduceOnly);
        }
    }

    private void Rest(MatchOrder order)
    {
        var (side, orders) = (Book.SideOf(order.Side), OrdersOf(order.Side));
        order.Ahead = side.IsKnown(order.Price) ? side.SizeAt(order.Price) : null;
        orders.Insert(orders.FindLastIndex(other => !side.IsBetter(order.Price, other.Price)) + 1, order);
        _resting.Add(order);
        listener.Opened(order);
    }

    private void MoveUpQueue(MatchOrder order)
    {
        var side = Book.SideOf(order.Side);
        if (order.Ahead == 0 || !side.IsKnown(order.Price))
        {
            return;
        }

        var size = side.SizeAt(order.Price);
        if (powerQueue is not null && order.Ahead is { } ahead && size < order.LevelBefore)
        {
            order.Ahead = ahead - powerQueue.FallAhead(ahead, order.LevelBefore, size);
        }

        order.Ahead = Math.Clamp(order.Ahead ?? size, 0, size);
    }

    private void FillCrossed(List<MatchOrder> orders)
    {
        for (var index = 0; index < orders.Count;)
        {
            var order = orders[index];
            var opposite = Book.OppositeOf(order.Side);
            if (opposite.Count == 0 || opposite.IsBetter(order.Price, opposite[0].Price))
            {
                return;
            }

            var (wanted, found) = (Tradable(order), 0m);
            for (var depth = 0; found < wanted && depth < opposite.Count && !opposite.IsBetter(order.Price, opposite[depth].Price); depth++)
            {
                var amount = Math.Min(wanted - found, opposite.FreeOf(opposite[depth]));
                opposite.Take(opposite[depth].Price, amount);
                found += amount;
            }

            FillAsMaker(order, found);
            index += order.HasEnded ? 0 : 1;
        }
    }

    /// <summary>Fills as much of what is offered as the order can take, at its own price, and returns that.</summary>
    private decimal FillAsMaker(MatchOrder order, decimal offered)
    {
        var amount = Math.Min(Tradable(order), offered);
        if (amount <= 0)
        {
            return 0;
        }

        Fill(order, order.Price, amount, Liquidity.Maker);
        return amount;
    }

    private void Fill(MatchOrder order, decimal price, decimal amount, Liquidity liquidity)
    {
        order.Remaining -= amount;
        Position += order.Side == Side.Buy ? amount : -amount;
        listener.Filled(order, price, amount, liquidity);
        if (order.Remaining == 0)
        {
            End(order, MatchEnd.Filled);
        }
    }

    private void End(MatchOrder order, MatchEnd end)
    {
        order.HasEnded = true;
        _waiting.Remove(order);
        _resting.Remove(order);
        OrdersOf(order.Side).Remove(order);
        listener.Ended(order, end);
    }

    private void EndStep()
    {
        for (var index = 0; index < _resting.Count; index++)
        {
            if (_resting[index] is { ReduceOnly: true } order && Tradable(order) == 0)
            {
                End(order, MatchEnd.ReduceOnly);
                index--;
            }
        }

        listener.StepEnded();
    }
}
