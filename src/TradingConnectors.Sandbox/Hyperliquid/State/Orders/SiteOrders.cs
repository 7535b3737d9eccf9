namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The orders that an account's owner places on the exchange's site. Each method returns the id, or throws with the exchange's words.</summary>
internal sealed class SiteOrders(OrderDesk orders, TwapDesk twaps)
{
    public ulong PlacePositionStop(Account account, Market market, decimal triggerPrice) =>
        PlaceStop(account, market, size: 0, triggerPrice, trail: null);

    public ulong PlaceTrailingStop(Account account, Market market, Trail trail)
    {
        var size = PositionSize(account, market);
        return PlaceStop(account, market, Math.Abs(size), trail.TriggerBehind(trail.Activation ?? market.Mark, isBuy: size < 0, market.Rules), trail);
    }

    public ulong StartTwap(Account account, Market market, StartTwap terms, decimal? triggerPrice, decimal? stopPrice)
    {
        var trigger = triggerPrice is { } price ? new TwapTrigger(price, IsAbove: price > market.Mark) : null;
        var started = (ActionResult.TwapStarted)twaps.Start(account, terms, trigger, stopPrice);
        return started.Error is { } error ? throw Refusal(error) : started.Id;
    }

    private static InvalidOperationException Refusal(string text) => new($"The sandbox's Hyperliquid refused the order: {text}");

    private static decimal PositionSize(Account account, Market market) => !market.IsSpot && account.Position(market).Size is not 0 and var size
        ? size
        : throw new InvalidOperationException($"The account has no position in {market.Pair} for a stop to close.");

    private ulong PlaceStop(Account account, Market market, decimal size, decimal triggerPrice, Trail? trail)
    {
        var isBuy = PositionSize(account, market) < 0;
        var limit = market.Rules.RoundPrice(triggerPrice * (isBuy ? 1 + TriggerWatch.MarketSlippage : 1 - TriggerWatch.MarketSlippage), isBuy);
        var trigger = new Trigger(IsMarket: true, triggerPrice, IsTakeProfit: false);
        var placement = orders.PlaceStop(account, new(market.Asset, isBuy, limit, size, ReduceOnly: true, null, trigger, null), trail);
        return placement is Placement.Failed failed ? throw Refusal(failed.Text) : ((Placement.Resting)placement).Order.Id;
    }
}
