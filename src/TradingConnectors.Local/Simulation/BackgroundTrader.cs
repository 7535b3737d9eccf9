using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>A simulated trader's subaccount in one market. Accounts have subaccount 0, so no name can reach it.</summary>
internal sealed class BackgroundTrader(MatchingEngine engine, LocalMarket market, string role)
{
    private static readonly ExactInt Stake = Usdc.ToQuantums(1_000_000_000m);

    private readonly SubaccountId _id = new($"{market.Pair} {role}", 1);
    private readonly List<Order> _quotes = [];
    private uint _lastClientId;

    /// <summary>Makes good the trader's losses, so that no fee or price jump ever stops it.</summary>
    public void Refill()
    {
        var missing = Stake - engine.GetRisk(_id).FreeCollateral;
        if (missing.Sign > 0)
        {
            engine.Deposit(_id, missing);
        }
    }

    public void Take(Side side, decimal limit, decimal value) => Place(side, limit, value, TimeInForce.ImmediateOrCancel);

    /// <summary>Rests an order, after trading with whatever it crosses.</summary>
    public void Quote(Side side, decimal price, decimal value)
    {
        if (Place(side, price, value, TimeInForce.None) is { } order)
        {
            _quotes.Add(order);
        }
    }

    public void CancelQuotes()
    {
        _quotes.ForEach(order => engine.Cancel(Cancellation.Of(order)));
        _quotes.Clear();
    }

    // An order outlives the coming block, so that the long-term orders which that block stores meet it on the book.
    // The engine refuses one only for its price, as when a bid below an oracle price of one tick rounds to zero.
    private Order? Place(Side side, decimal price, decimal value, TimeInForce timeInForce)
    {
        var rule = market.Rule;
        var order = new Order
        {
            Id = new(_id, unchecked(++_lastClientId), OrderKind.ShortTerm, market.Spec.Id),
            Side = side == Side.Buy ? OrderSide.Buy : OrderSide.Sell,
            Size = market.ToQuantums(Math.Max(rule.AmountStep, rule.RoundAmount(value / price))),
            Price = market.ToSubticks(rule.RoundPrice(price, side)),
            GoodTilBlock = engine.Height + 2,
            TimeInForce = timeInForce,
        };
        return engine.Place(order) is null ? order : null;
    }
}
