namespace TradingConnectors.Engine;

/// <summary>Tells what a restart is about to lose.</summary>
internal static class RestartLosses
{
    public static void Report(Chain chain)
    {
        var state = chain.State;
        foreach (var queued in state.Queue.Trades)
        {
            state.Emit(new TradeDiscarded(queued.Trade));
        }

        // A short-term order that only lost matches had filled is not filled after all.
        foreach (var (record, order) in state.Queue.MatchedOrders)
        {
            if (order.Id.IsShortTerm && ReferenceEquals(record.Matched, order) && record.Filled == order.Size)
            {
                state.Emit(new OrderRemoved(order, RemovalReason.Restart));
            }
        }

        var resting = state.Records.All.Where(record => record.Resting is not null);
        foreach (var record in resting.OrderBy(record => record.Id, OrderId.Order).ToList())
        {
            if (record.Id.IsShortTerm)
            {
                state.Remove(record, RemovalReason.Restart);
            }
            else
            {
                state.GetMarket(record.Id.Market).Lift(record);
            }
        }

        foreach (var order in chain.Stateful.PendingOrders)
        {
            state.Emit(new OrderRemoved(order, RemovalReason.Restart));
        }

        state.Emit(new Restarted());
    }
}
