namespace TradingConnectors.Engine;

/// <summary>
/// One block, from its transactions to the book that the next messages meet. There is one validator, so the block
/// holds everything that is queued or pending. Its cost follows what happened, not how many orders wait.
/// </summary>
internal sealed class BlockCycle(Chain chain)
{
    private readonly ChainState _state = chain.State;
    private readonly TwapRunner _twaps = new(chain.State, chain.Store, chain.Checks);
    private readonly Liquidator _liquidator = new(chain.State, chain.Matcher);
    private readonly FundingCycle? _funding = chain.State.Rules.Funding is { } settings ? new(chain.State, settings) : null;

    public void Run(BlockTime time)
    {
        _funding?.Vote();
        CommitTrades();
        CommitDeletions();
        chain.Stateful.Deliver(time);
        chain.MarketUpdates.Deliver();
        EndBlock(time);
        Commit(time);

        chain.ShortTerm.Expire();
        chain.Refill.AfterBlock();
        _liquidator.Run();
    }

    // The trades were checked against these same holdings and prices when they were made, so none can fail here.
    private void CommitTrades()
    {
        foreach (var (trade, market, maker, taker) in _state.Queue.Trades)
        {
            chain.Ledger.Commit(maker, trade.MakerChange(market));
            chain.Ledger.Commit(taker, trade.TakerChange(market));
            if (trade is Fill fill)
            {
                _state.Treasury.Fees += fill.MakerFee + fill.TakerFee;
                _state.Treasury.InsuranceFund += fill.InsuranceFee;
                market.NoteTrade(fill.Price);
                _state.Emit(new FillCommitted(fill));
            }
            else
            {
                _state.Emit(new OffsetCommitted((Offset)trade));
            }
        }

        if (_state.Queue.SawBankruptcy)
        {
            _state.WithdrawalsOpenAt = _state.Height + 1 + ChainLimits.WithdrawalFreezeBlocks;
        }
    }

    private void CommitDeletions()
    {
        foreach (var (record, order) in _state.Queue.MatchedOrders)
        {
            if (record.FindParent() is { Twap: { } progress } parent)
            {
                parent.Twap = progress with { RemainingQuantums = progress.RemainingQuantums - (record.Filled - record.CommittedFilled) };
            }

            record.CommitFills();
            if (record.Stored is not null && record.Filled == order.Size)
            {
                Delete(record, null);
            }
        }

        foreach (var (record, reason) in _state.Queue.Removals)
        {
            Delete(record, reason);
        }
    }

    private void Delete(OrderRecord record, RemovalReason? reason)
    {
        _state.RemovedInBlock.Add(record.Id);
        chain.Store.Delete(record, reason);
    }

    private void EndBlock(BlockTime time)
    {
        _funding?.EndBlock(time);
        chain.Store.Expire(time);
        _twaps.Run(time);
        foreach (var market in _state.Markets)
        {
            chain.Store.Trigger(market);
            market.TradedInBlock = null;
        }
    }

    private void Commit(BlockTime time)
    {
        _state.CancelledInBlock.Clear();
        _state.RemovedInBlock.Clear();
        _state.ShortTermRate.Leave(_state.Height);
        _state.StatefulRate.Leave(_state.Height);
        _state.Height += 1;
        _state.Time = time;
        _state.Changes.ReportSubaccounts(_state);
        _state.Emit(new BlockCommitted(_state.Height, time));
    }
}
