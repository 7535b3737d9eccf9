using TradingConnectors;

namespace HedgedMaker;

/// <summary>Quotes around the price at which a fill can be hedged. Quotes expire by themselves, so a crash leaves none for long.</summary>
internal sealed class Quoter(Connector maker, Connector hedge, string pair, TimeProvider time)
{
    private const decimal QuoteValue = 500;         // USD in each quote
    private const decimal MaxInventory = 5_000;     // USD of position, counting every quote that can still fill
    private const decimal MaxUnhedged = 1_000;      // USD beyond which quoting waits for the hedge
    private const decimal HalfSpread = 0.0002m;     // narrow enough to trade within seconds, and too narrow to pay the fees

    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(2);

    private DateTimeOffset _nextQuotes;

    public void Step(Hedger hedger)
    {
        // A book that has gone stale reads as null.
        if (!maker.IsReady || !hedge.IsReady || hedger.IsFailing
            || maker.GetOrderBook(pair) is not { BestBid: { } bid, BestAsk: { } ask }
            || hedge.GetOrderBook(pair)?.MidPrice is not { } mid
            || Math.Abs(hedger.Unhedged) * mid > MaxUnhedged)
        {
            CancelAll();
        }
        else if (time.GetUtcNow() >= _nextQuotes && maker.GetTradingRule(pair) is { } rule)
        {
            _nextQuotes = time.GetUtcNow() + Lifetime;
            Quote(Side.Buy, Math.Min(mid * (1 - HalfSpread), ask - rule.PriceTick));
            Quote(Side.Sell, Math.Max(mid * (1 + HalfSpread), bid + rule.PriceTick));
        }
    }

    public void CancelAll()
    {
        foreach (var order in maker.OpenOrders.Where(order => !order.IsExternal && order.State != OrderState.PendingCancel))
        {
            maker.Cancel(order.ClientOrderId);
        }
    }

    private void Quote(Side side, decimal price)
    {
        // Orders come before the position: a fill between the two reads is then counted twice, not missed.
        var open = maker.OpenOrders.Where(order => !order.IsExternal && order.Side == side).Sum(order => order.RemainingAmount);
        var position = maker.GetPosition(pair).Amount;
        if (((open + (side == Side.Buy ? position : -position)) * price) + QuoteValue <= MaxInventory)
        {
            maker.Place(new OrderRequest { TradingPair = pair, Side = side, Type = OrderType.PostOnly, Amount = QuoteValue / price, Price = price, Lifetime = Lifetime });
        }
    }
}
