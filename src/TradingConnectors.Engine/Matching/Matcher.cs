namespace TradingConnectors.Engine;

/// <summary>Takes an order that has passed its checks through the book, changing optimistic state only.</summary>
internal sealed class Matcher(ChainState state)
{
    /// <summary>Matches the order and rests what is left. The one refusal is that of a post-only order that would trade.</summary>
    public ChainError? Place(Market market, OrderRecord record, Order order)
    {
        if (record.Resting is not null)
        {
            state.Remove(record, RemovalReason.Replaced);
        }

        var filledBefore = record.Filled;
        var stop = Take(market, record, order);
        if (record.Filled != filledBefore)
        {
            state.Queue.NoteMatched(record, order);
        }

        if (stop == RemovalReason.PostOnlyWouldCrossMakerOrder)
        {
            return ChainError.PostOnlyWouldCrossMakerOrder;
        }

        if (record.Filled == order.Size)
        {
            return null;
        }

        if (stop is not null || order.TimeInForce == TimeInForce.ImmediateOrCancel)
        {
            Drop(record, order, stop ?? RemovalReason.ImmediateOrCancelWouldRestOnBook);
        }
        else
        {
            market.Rest(record, order);
            state.Emit(new OrderRested(order));
        }

        return null;
    }

    /// <summary>Gives up an order that is not on the book. A stateful one stays stored until the next block.</summary>
    public void Drop(OrderRecord record, Order order, RemovalReason reason)
    {
        if (!order.Id.IsShortTerm)
        {
            state.Queue.Removals.Add((record, reason));
        }

        state.Emit(new OrderRemoved(order, reason));
    }

    /// <summary>Walks the other side, and returns what stopped the taker if it may not go on to rest.</summary>
    private RemovalReason? Take(Market market, OrderRecord taker, Order order)
    {
        while (taker.Filled < order.Size && market.Book.TryGetMaker(order.Side, order.Price, out var handle))
        {
            var maker = market.Book[handle];
            if (maker.Owner == taker.Owner)
            {
                Evict(market, maker, RemovalReason.SelfTradeError);
            }
            else if (Trade(market, maker, taker, order) is { } stop)
            {
                return stop;
            }
        }

        return null;
    }

    private RemovalReason? Trade(Market market, OrderRecord maker, OrderRecord taker, Order order)
    {
        var fill = ProposeFill(market, maker, taker, order);
        var makerChange = fill.MakerChange(market);
        var takerChange = fill.TakerChange(market);
        var makerCanAfford = maker.Owner.Optimistic.CanAfford(makerChange);
        if (!makerCanAfford)
        {
            Evict(market, maker, RemovalReason.Undercollateralized);
        }

        if (!taker.Owner.Optimistic.CanAfford(takerChange))
        {
            return RemovalReason.Undercollateralized;
        }

        if (!makerCanAfford)
        {
            return null;
        }

        if (order.TimeInForce == TimeInForce.PostOnly)
        {
            return RemovalReason.PostOnlyWouldCrossMakerOrder;
        }

        Credit(maker, fill.Maker, fill.Size, makerChange);
        Credit(taker, order, fill.Size, takerChange);
        market.Refresh(maker);
        state.Queue.NoteMatched(maker, fill.Maker);
        state.Queue.Fills.Add((fill, market, maker, taker));
        state.Emit(new OrdersMatched(fill));
        return order.ReduceOnly && taker.Owner.Optimistic.PositionIn(market).Sign == 0 ? RemovalReason.ReduceOnlyResize : null;
    }

    private Fill ProposeFill(Market market, OrderRecord maker, OrderRecord taker, Order order)
    {
        var size = Quantums.Min(market.Book.SizeOf(maker.Handle), order.Size - taker.Filled);

        // A reduce-only order is always immediate, so only the taker can be one.
        if (order.ReduceOnly && taker.Owner.Optimistic.PositionIn(market).Abs() is var position && position < size.Value)
        {
            size = new((ulong)position.ToBigInteger());
        }

        var quote = market.QuoteOf(market.Book.PriceOf(maker.Handle), size);
        return new(maker.Resting!, order, size, quote, quote.PartsPerMillion(state.Fees.MakerPpm), quote.PartsPerMillion(state.Fees.TakerPpm));
    }

    private void Credit(OrderRecord record, Order order, Quantums size, in HoldingsChange change)
    {
        record.Owner.Optimistic.Apply(change);
        record.Filled += size;

        // The fill amount outlives the order, so that a copy sent again can fill only the difference.
        if (order.Id.IsShortTerm && order.GoodTilBlock + ChainLimits.ShortBlockWindow is var until && until > record.FilledUntil)
        {
            record.FilledUntil = until;
            state.Calendar.Add(until, record);
        }
    }

    private void Evict(Market market, OrderRecord maker, RemovalReason reason)
    {
        var order = maker.Resting!;
        market.Lift(maker);
        Drop(maker, order, reason);
    }
}
