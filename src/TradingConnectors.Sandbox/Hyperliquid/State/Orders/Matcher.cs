namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Runs an order against the book, by price and then time.</summary>
internal sealed class Matcher(ExchangeState state, OrderLedger ledger, Clearing clearing)
{
    /// <summary>Trades what it can and rests or ends the order. Returns why it was refused, if it was.</summary>
    public Rejection? Execute(Order order)
    {
        if (!order.Owner.IsHouse && OrderChecks.OnExecution(order) is { } rejection)
        {
            ledger.End(order, rejection.Status);
            return rejection;
        }

        var opening = order.ToRow(Statuses.Open, state.Now);
        var traders = Match(order);
        if (order.IsImmediate && order.Executed == 0)
        {
            rejection = order.Tif == Tif.Ioc ? Rejection.NoMatch : Rejection.NoLiquidity;
            ledger.End(order, rejection.Status);
            return rejection;
        }

        ledger.Report(opening);
        if (order.IsImmediate || order.Remaining == 0)
        {
            // The exchange calls a partly filled IOC order filled too.
            ledger.End(order, Statuses.Filled);
        }
        else
        {
            OrderLedger.Rest(order);
        }

        traders.ForEach(trader => CancelStaleReduceOnly(trader, order.Market));
        return null;
    }

    /// <summary>Returns the accounts that traded.</summary>
    private List<Account> Match(Order taker)
    {
        var traders = new List<Account>();
        while (taker.Remaining > 0 && taker.Market.Book.FindMaker(taker) is { } maker)
        {
            var size = Math.Min(taker.Remaining, maker.Remaining);
            size = maker.Terms.ReduceOnly ? Math.Min(size, maker.Owner.Reducible(maker.Market, maker.IsBuy)) : size;
            if (FindObstacle(taker, maker, size) is { } status)
            {
                ledger.End(maker, status);
                continue;
            }

            clearing.Trade(taker, maker, size);
            OrderLedger.Shrink(maker, size);
            if (maker.Remaining == 0)
            {
                ledger.End(maker, Statuses.Filled);
            }

            traders.AddRange(taker.Owner, maker.Owner);
        }

        return traders.Count == 0 ? traders : [.. traders.Distinct()];
    }

    private static string? FindObstacle(Order taker, Order maker, decimal size) => maker switch
    {
        _ when maker.Owner == taker.Owner => Statuses.SelfTradeCanceled,
        _ when size == 0 => Statuses.ReduceOnlyCanceled,
        _ when !OrderChecks.HasMarginFor(maker, size) => Statuses.MarginCanceled,
        _ => null,
    };

    private void CancelStaleReduceOnly(Account account, Market market) => ledger.EndAll(
        account.Orders.Open.Where(order => order.Market == market && order.Terms.ReduceOnly && order.Parent is null && account.Reducible(market, order.IsBuy) == 0),
        Statuses.ReduceOnlyCanceled);
}
