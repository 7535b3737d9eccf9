using TradingConnectors;

namespace HedgedMaker;

/// <summary>Quotes around the price at which a fill can be hedged. Quotes expire by themselves, so a crash leaves none for long.</summary>
internal sealed class HedgedQuoting(string pair) : Strategy
{
    private const decimal QuoteValue = 500;         // USD in each quote
    private const decimal MaxInventory = 5_000;     // USD of position, counting every quote that can still fill
    private const decimal MaxUnhedged = 1_000;      // USD beyond which quoting waits for the hedge
    private const decimal HalfSpread = 0.0002m;     // narrow enough to trade within seconds, and too narrow to pay the fees

    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(2);

    private DateTimeOffset _nextQuotes;

    /// <summary>Whether the last quotes have ended and their fills are hedged. It is null until the stop begins.</summary>
    public bool? EndedHedged { get; private set; }

    protected override bool CanStop => EndedHedged == true;

    private StrategyConnector Maker => GetConnector("maker");

    private StrategyConnector Hedge => GetConnector("hedge");

    private Hedger Hedger => field ??= new(Maker, Hedge, pair);

    protected override void OnStart()
    {
        Maker.WatchOrderBook(pair);
        Hedge.WatchOrderBook(pair);
        Every(TimeSpan.FromMilliseconds(50), Step);
    }

    protected override void OnEvent(ConnectorEvent e) => Hedger.Handle(e, Now);

    // It remembers no fill, and the positions have been read afresh.
    protected override void OnEventsLost(string cause) => Status = cause;

    private void Step()
    {
        Hedger.Step(Now, isFinal: IsStopping && Maker.OpenOrders.Count == 0);
        EndedHedged = IsStopping ? Hedger.IsHedged : null;

        // A book that has gone stale reads as null.
        if (IsStopping || !Maker.IsReady || !Hedge.IsReady || Hedger.IsFailing
            || Maker.GetOrderBook(pair) is not { BestBid: { } bid, BestAsk: { } ask }
            || Hedge.GetOrderBook(pair)?.MidPrice is not { } mid
            || Math.Abs(Hedger.Unhedged) * mid > MaxUnhedged)
        {
            Maker.CancelAll();
        }
        else if (Now >= _nextQuotes && Maker.GetTradingRule(pair) is { } rule)
        {
            _nextQuotes = Now + Lifetime;
            Quote(Side.Buy, Math.Min(mid * (1 - HalfSpread), ask - rule.PriceTick));
            Quote(Side.Sell, Math.Max(mid * (1 + HalfSpread), bid + rule.PriceTick));
        }
    }

    private void Quote(Side side, decimal price)
    {
        var open = Maker.OpenOrders.Where(order => order.Side == side).Sum(order => order.RemainingAmount);
        var position = Maker.GetPosition(pair).Amount;
        if (((open + (side == Side.Buy ? position : -position)) * price) + QuoteValue <= MaxInventory)
        {
            Maker.Place(new OrderRequest { TradingPair = pair, Side = side, Type = OrderType.PostOnly, Amount = QuoteValue / price, Price = price, Lifetime = Lifetime });
        }
    }
}
