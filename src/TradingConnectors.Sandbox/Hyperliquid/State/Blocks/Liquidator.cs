namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Closes positions whose equity is below the maintenance margin: on the book, and what is left at the mark price.</summary>
internal sealed class Liquidator(ExchangeState state, OrderLedger ledger, Matcher matcher, Clearing clearing)
{
    private const decimal Slippage = 0.1m;

    private readonly Account _backstop = Account.House("backstop");

    public void Run()
    {
        foreach (var account in state.Registry.Accounts)
        {
            foreach (var dex in state.Listing.Dexes)
            {
                Run(account, dex);
            }
        }
    }

    /// <summary>Closes every position in a market at the mark price, as a delisting does.</summary>
    public void Settle(Market market)
    {
        foreach (var account in state.Registry.Accounts.Where(account => account.Position(market).Size != 0))
        {
            var size = account.Position(market).Size;
            var order = state.NewOrder(account, new(market.Asset, size < 0, market.Mark, Math.Abs(size), ReduceOnly: true, Tif.Ioc, null, null));
            order.IsSettlement = true;
            HandToBackstop(order);
        }
    }

    private void HandToBackstop(Order order) => clearing.Trade(order, state.NewOrder(_backstop, order.Terms with { IsBuy = !order.IsBuy }), order.Size);

    private void Run(Account account, Dex dex)
    {
        var margin = account.Margin(dex);
        foreach (var position in margin.Open.Where(position => position.IsIsolated && position.IsolatedEquity < position.MaintenanceMargin).ToList())
        {
            Liquidate(account, [position], position.IsolatedEquity, order => order.Market == position.Market);
        }

        if (margin.Cross.Any() && margin.CrossEquity < margin.CrossMaintenanceMargin)
        {
            Liquidate(account, [.. margin.Cross], margin.CrossEquity, order => account.Margin(order.Market.Dex) == margin && !order.Market.IsSpot && !account.Position(order.Market).IsIsolated);

            // The backstop bears a loss beyond the account's collateral.
            margin.Balance = Math.Max(0, margin.Balance);
        }
    }

    private void Liquidate(Account account, List<Position> positions, decimal equity, Func<Order, bool> isAffected)
    {
        state.Events.Add(new Liquidated(account, ++state.Counters.LastLiquidationId, _backstop.Address, positions.Sum(position => position.Value), equity));
        ledger.EndAll(account.Orders.Open.Where(isAffected), Statuses.LiquidatedCanceled);
        foreach (var position in positions)
        {
            matcher.Execute(ClosingOrder(account, position, isBackstop: false));
            if (position.Size != 0)
            {
                HandToBackstop(ClosingOrder(account, position, isBackstop: true));
            }
        }
    }

    private Order ClosingOrder(Account account, Position position, bool isBackstop)
    {
        var (market, isBuy) = (position.Market, position.Size < 0);
        var limit = isBackstop ? market.Mark : market.LimitWithin(Slippage, isBuy);
        var order = state.NewOrder(account, new(market.Asset, isBuy, limit, Math.Abs(position.Size), ReduceOnly: true, Tif.Ioc, null, null));
        order.Liquidation = new(account.Address, market.Mark, isBackstop);
        return order;
    }
}
