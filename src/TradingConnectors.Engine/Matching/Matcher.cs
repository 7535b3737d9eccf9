namespace TradingConnectors.Engine;

/// <summary>Takes an order that has passed its checks through the book, changing optimistic state only.</summary>
internal sealed class Matcher(ChainState state, Ledger ledger)
{
    /// <summary>Matches the order and rests what is left. The one refusal is that of a post-only order that would trade.</summary>
    public ChainError? Place(Market market, OrderRecord record, Order order)
    {
        if (record.Resting is not null)
        {
            state.Remove(record, RemovalReason.Replaced);
        }

        var filledBefore = record.Filled;
        var stop = Take(market, record, order, null);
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

    /// <summary>Matches a liquidation, which never rests, and returns how much of it filled.</summary>
    public Quantums Liquidate(Market market, Subaccount subaccount, LiquidationOrder liquidation)
    {
        var order = liquidation.Draft();
        var record = new OrderRecord(subaccount, order.Id);
        Take(market, record, order, liquidation);
        return record.Filled;
    }

    /// <summary>Applies a trade that both sides can afford, and queues it for the next block.</summary>
    public void Execute(in QueuedTrade queued) => Execute(queued, queued.Trade.MakerChange(queued.Market), queued.Trade.TakerChange(queued.Market));

    /// <summary>Gives up an order that is not on the book. A stateful one stays stored until the next block.</summary>
    public void Drop(OrderRecord record, Order order, RemovalReason reason)
    {
        if (!order.Id.IsShortTerm)
        {
            state.Queue.Removals.Add((record, reason));
        }

        state.Emit(new OrderRemoved(order, reason));
    }

    private static Quantums CutToPosition(Quantums size, Market market, OrderRecord record, Order order) =>
        order.ReduceOnly ? Quantums.Min(size, new(record.Owner.Optimistic.PositionIn(market).Abs().ToUInt64Saturating())) : size;

    /// <summary>Walks the other side, and returns what stopped the taker if it may not go on to rest.</summary>
    private RemovalReason? Take(Market market, OrderRecord taker, Order order, LiquidationOrder? liquidation)
    {
        while (taker.Filled < order.Size && market.Book.TryGetMaker(order.Side, order.Price, out var handle))
        {
            var maker = market.Book[handle];
            if (maker.Owner == taker.Owner)
            {
                Evict(market, maker, RemovalReason.SelfTradeError);
            }
            else if (Meet(market, maker, taker, order, liquidation) is { } stop)
            {
                return stop;
            }
        }

        return null;
    }

    private RemovalReason? Meet(Market market, OrderRecord maker, OrderRecord taker, Order order, LiquidationOrder? liquidation)
    {
        var proposed = ProposeFill(market, maker, taker, order);
        if ((liquidation is null ? proposed : liquidation.Reprice(proposed)) is not { } fill)
        {
            return RemovalReason.Undercollateralized;
        }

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

        Credit(maker, fill.Maker, fill.Size);
        Credit(taker, order, fill.Size);
        market.Refresh(maker);
        state.Queue.NoteMatched(maker, fill.Maker);
        state.Emit(new OrdersMatched(fill));
        Execute(new(fill, market, maker.Owner, taker.Owner), makerChange, takerChange);
        liquidation?.NoteFilled(fill);
        return order.ReduceOnly && taker.Owner.Optimistic.PositionIn(market).Sign == 0 ? RemovalReason.ReduceOnlyResize : null;
    }

    private Fill ProposeFill(Market market, OrderRecord maker, OrderRecord taker, Order order)
    {
        var size = Quantums.Min(market.Book.SizeOf(maker.Handle), order.Size - taker.Filled);
        size = CutToPosition(CutToPosition(size, market, taker, order), market, maker, maker.Resting!);
        var quote = market.QuoteOf(maker.Resting!.Price.Value, size);
        var fees = state.Rules.Fees;
        return new(maker.Resting, order, size, quote, quote.PartsPerMillion(fees.MakerPpm), quote.PartsPerMillion(fees.TakerPpm))
        {
            MakerFilled = maker.Filled + size,
            TakerFilled = taker.Filled + size,
        };
    }

    private void Credit(OrderRecord record, Order order, Quantums size)
    {
        record.Filled += size;

        // The fill amount outlives the order, so that a copy sent again can fill only the difference.
        if (order.Id.IsShortTerm && order.GoodTilBlock + ChainLimits.ShortBlockWindow is var until && until > record.FilledUntil)
        {
            record.FilledUntil = until;
            state.Calendar.Add(until, record);
        }
    }

    private void Execute(in QueuedTrade queued, in HoldingsChange makerChange, in HoldingsChange takerChange)
    {
        state.Queue.Trades.Add(queued);
        Move(queued.Maker, makerChange);
        Move(queued.Taker, takerChange);
    }

    // A position that closes or flips takes with it the resting orders that were to reduce it.
    private void Move(Subaccount subaccount, in HoldingsChange change)
    {
        if (!ledger.Apply(subaccount, change) || subaccount.RestingReduceOnly.Count == 0)
        {
            return;
        }

        foreach (var record in subaccount.RestingReduceOnly.ToArray())
        {
            if (record.Id.Market == change.Market.Spec.Id)
            {
                Evict(change.Market, record, RemovalReason.ReduceOnlyResize);
            }
        }
    }

    private void Evict(Market market, OrderRecord maker, RemovalReason reason)
    {
        var order = maker.Resting!;
        market.Lift(maker);
        Drop(maker, order, reason);
    }
}
