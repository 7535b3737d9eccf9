namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Fires the trigger orders that the mark price has reached. A fired order keeps its id.</summary>
internal sealed class TriggerWatch(ExchangeState state, OrderLedger ledger, Matcher matcher)
{
    public const decimal MarketSlippage = 0.1m;

    public void Run(Market market)
    {
        foreach (var order in market.Triggers.Values)
        {
            order.Trail = order.Trail?.Follow(order.IsBuy, market.Mark);
        }

        // A fill can end other trigger orders, and set an entry's exits free.
        while (market.Triggers.Values.FirstOrDefault(order => order.Parent is null && order.IsTriggerReached) is { } reached)
        {
            Fire(reached);
        }
    }

    private void Fire(Order order)
    {
        var isMarket = order.Terms.Trigger!.IsMarket;
        order.Market.Triggers.Remove(order.Id);
        ledger.Report(order.ToRow(Statuses.Triggered, state.Now));
        order.Tif = isMarket ? Tif.FrontendMarket : Tif.Gtc;
        order.Limit = isMarket ? order.Market.LimitWithin(MarketSlippage, order.IsBuy) : order.Limit;
        matcher.Execute(order);
    }
}
