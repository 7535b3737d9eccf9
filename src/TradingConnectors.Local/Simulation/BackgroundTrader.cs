using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>A simulated trader's subaccount in one market. Accounts have subaccount 0, so no name can reach it.</summary>
internal sealed class BackgroundTrader(MatchingEngine engine, LocalMarket market, string role)
{
    // More than a trader places in a block. Counting from the height avoids the ids that a saved chain remembers.
    private const int ClientIdsPerBlock = 64;

    private static readonly ExactInt Stake = Usdc.ToQuantums(1_000_000_000m);

    private readonly SubaccountId _id = new($"{market.Pair} {role}", 1);
    private readonly List<Order> _quotes = [];
    private uint _lastClientId = unchecked((uint)(engine.Height.Value * ClientIdsPerBlock));
    private ExactInt _placed;
    private ExactInt _placedBefore;

    /// <summary>
    /// Call before each block, with the higher of the prices before and after it. Gives the trader enough to lose the
    /// whole value of all that it holds or may have traded since the last block, so that it is never liquidated.
    /// </summary>
    public void Refill(decimal price)
    {
        var exposure = market.ValueOf(engine.GetPosition(_id, market.Id).Abs() + _placedBefore + _placed, price);
        engine.Deposit(_id, Stake + ExactInt.Product(exposure, 3, 0) - engine.GetRisk(_id).NetCollateral);
        _placedBefore = _placed;
        _placed = default;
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
    // The engine refuses one only for the market's status, or for its price, as when a bid below one tick rounds to zero.
    private Order? Place(Side side, decimal price, decimal value, TimeInForce timeInForce)
    {
        var rule = market.Rule;
        var order = new Order
        {
            Id = new(_id, unchecked(++_lastClientId), OrderKind.ShortTerm, market.Id),
            Side = side == Side.Buy ? OrderSide.Buy : OrderSide.Sell,
            Size = market.ToQuantums(Math.Max(rule.AmountStep, rule.RoundAmount(Math.Min(value / price, market.MaxAmount)))),
            Price = market.ToSubticks(rule.RoundPrice(price, side)),
            GoodTilBlock = engine.Height + 2,
            TimeInForce = timeInForce,
        };
        _placed += order.Size.Value;
        return engine.Place(order) is null ? order : null;
    }
}
