using System.Globalization;

namespace TradingConnectors.Soak.Bots;

/// <summary>Makes random orders of every kind that a venue has, each with the next tag and its amount.</summary>
internal sealed class OrderMaker(BotSetup setup, Random random)
{
    private const decimal ParkedAt = 0.8m;

    private readonly SoakMarket[] _markets = SoakMarket.On(setup.Venue);
    private int _serial = setup.OrdersPlaced;

    public OrderRequest Make()
    {
        var market = Either(_markets);
        var limit = Limit(market, Either(Side.Buy, Side.Sell));

        // dYdX takes an account's other orders one at a time, so most are of the kinds that are short-term there.
        return random.Next(100) < (setup.Venue == VenueName.Dydx ? 85 : 60) ? ShortLived(limit) : LongLived(limit, market);
    }

    /// <summary>A close or a stop-loss for one of the positions. With none it is an exit all the same, for the exchange to judge.</summary>
    public OrderRequest MakeExit(IReadOnlyList<Position> positions)
    {
        var position = positions.Count > 0 ? positions[random.Next(positions.Count)] : null;
        var market = Array.Find(_markets, each => each.Pair == position?.TradingPair) ?? _markets[0];
        var (side, direction) = position?.Amount < 0 ? (Side.Buy, 1) : (Side.Sell, -1);
        var beyond = market.Price * (10_000 + (direction * random.Next(5, 40))) / 10_000;
        var exit = Limit(market, side) with { ReduceOnly = true };
        return Either(AtMarket(exit), exit with { Type = OrderType.ImmediateOrCancel, Price = beyond }, AtMarket(exit) with { Trigger = OrderTrigger.StopLoss(beyond) });
    }

    /// <summary>A bid that never trades, and only takes up one of the account's open orders.</summary>
    public OrderRequest MakeParked()
    {
        var market = Either(_markets);
        return Limit(market, Side.Buy) with { Price = market.Price * ParkedAt };
    }

    public bool IsParked(InFlightOrder order) => Array.Exists(_markets, market => market.Pair == order.TradingPair && market.Price * ParkedAt == order.Price);

    /// <summary>An entry, and then its stop-loss and take-profit.</summary>
    public List<OrderRequest> MakeEntryWithExits()
    {
        var market = Either(Array.FindAll(_markets, each => !each.IsSpot));
        var (side, exitSide, direction) = Either((Side.Buy, Side.Sell, 1), (Side.Sell, Side.Buy, -1));
        var distance = direction * market.Price * random.Next(5, 25) / 10_000;
        return
        [
            Limit(market, side) with { Type = Either(OrderType.Limit, OrderType.ImmediateOrCancel) },
            AtMarket(Limit(market, exitSide)) with { ReduceOnly = true, Trigger = OrderTrigger.StopLoss(market.Price - distance) },
            Limit(market, exitSide) with { ReduceOnly = true, Trigger = OrderTrigger.TakeProfit(market.Price + distance) },
        ];
    }

    /// <summary>A new price, and mostly a new total, which may be below what has executed.</summary>
    public OrderChange Change(InFlightOrder order) => new()
    {
        ClientOrderId = order.ClientOrderId,
        Amount = order.Amount * Either(0.7m, 1, 1.3m),
        Price = order.Price.GetValueOrDefault() * (10_000 + random.Next(-6, 7)) / 10_000,
    };

    private static OrderRequest AtMarket(OrderRequest limit) => limit with { Type = OrderType.Market, Price = null };

    private OrderRequest Limit(SoakMarket market, Side side) => new()
    {
        TradingPair = market.Pair,
        Side = side,
        Type = OrderType.Limit,
        Amount = market.OwnAmount(++_serial, setup.IsRationed),
        Price = market.Near(random, 20),
        Tag = _serial.ToString(CultureInfo.InvariantCulture),
    };

    private OrderRequest ShortLived(OrderRequest limit)
    {
        var immediate = limit with { Type = OrderType.ImmediateOrCancel };
        return random.Next(100) switch
        {
            < 45 => limit with { Lifetime = Seconds(2, 8) },
            < 62 => limit with { Lifetime = Seconds(2, 8), Type = OrderType.PostOnly },
            < 82 => immediate,
            < 90 => AtMarket(limit),
            < 99 => Either(AtMarket(limit), immediate) with { ReduceOnly = true },
            _ => limit with { TradingPair = "NONE-USD" },
        };
    }

    private OrderRequest LongLived(OrderRequest limit, SoakMarket market)
    {
        var trigger = Either(OrderTrigger.StopLoss(market.Near(random, 20)), OrderTrigger.TakeProfit(market.Near(random, 20)));
        var twap = new TwapSchedule { Duration = TimeSpan.FromMinutes(5) };
        return random.Next(100) switch
        {
            < 30 => limit,
            < 45 => limit with { Lifetime = Seconds(3, 60), Term = OrderTerm.LongTerm },
            < 58 => limit with { Type = OrderType.PostOnly },
            < 62 => limit with { ReduceOnly = true },
            < 80 => AtMarket(limit) with { Trigger = trigger, ReduceOnly = random.Next(3) == 0, MaxSlippage = Either(0.0005m, 0.05m, 0.1m) },
            < 92 => limit with { Trigger = trigger, Lifetime = Seconds(5, 90) },
            _ => Either(AtMarket(limit) with { MaxSlippage = 0.03m }, limit) with { Twap = twap, ReduceOnly = random.Next(5) == 0 },
        };
    }

    private T Either<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private TimeSpan Seconds(int least, int most) => TimeSpan.FromSeconds(random.Next(least, most + 1));
}
