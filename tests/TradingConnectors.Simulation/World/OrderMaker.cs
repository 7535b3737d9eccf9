using System.Globalization;

namespace TradingConnectors.Simulation.World;

/// <summary>
/// Makes random orders of every kind. No two share a pair, a side and an amount, so the ledger can tell which placement
/// an order on the exchange came from without trusting any id.
/// </summary>
internal sealed class OrderMaker(Random random, int expectedOrders)
{
    private const int FewestSteps = 10;

    private readonly Dictionary<(string Pair, Side Side, decimal Amount), string?> _tags = [];

    public string? TagOf(string pair, Side side, decimal amount) => _tags[(pair, side, amount)];

    /// <summary>An order near the price. One that is placed elsewhere has no tag.</summary>
    public OrderRequest Make(TradingRule rule, decimal price, bool isOwn) => Vary(Limit(rule, price, isOwn), price);

    /// <summary>A close or a stop.</summary>
    public OrderRequest MakeExit(TradingRule rule, decimal price)
    {
        var immediate = Limit(rule, price, isOwn: true) with { Type = OrderType.ImmediateOrCancel, ReduceOnly = true };
        return Either(immediate, immediate with { Type = OrderType.Market, Price = null }) with { Trigger = random.Next(4) == 0 ? Trigger(price) : null };
    }

    private OrderRequest Limit(TradingRule rule, decimal price, bool isOwn)
    {
        var side = random.Next(2) == 0 ? Side.Buy : Side.Sell;
        var tag = isOwn ? _tags.Count.ToString(CultureInfo.InvariantCulture) : null;
        decimal amount;
        do
        {
            amount = rule.AmountStep * (FewestSteps + random.Next(expectedOrders + 100));
        }
        while (!_tags.TryAdd((rule.TradingPair, side, amount), tag));

        return new OrderRequest { TradingPair = rule.TradingPair, Side = side, Type = OrderType.Limit, Amount = amount, Price = Near(price, 12), Tag = tag };
    }

    private OrderRequest Vary(OrderRequest limit, decimal price)
    {
        var market = limit with { Type = OrderType.Market, Price = null };
        var immediate = limit with { Type = OrderType.ImmediateOrCancel };
        var postOnly = limit with { Type = OrderType.PostOnly };
        return random.Next(100) switch
        {
            < 15 => limit,
            < 35 => limit with { Lifetime = Seconds(1, 10) },
            < 45 => limit with { Lifetime = Seconds(2, 90), Term = OrderTerm.LongTerm },
            < 55 => postOnly with { Lifetime = Seconds(1, 60) },
            < 68 => immediate,
            < 78 => market,
            < 85 => Either(market, immediate) with { ReduceOnly = true },
            < 91 => Either(market, immediate) with { Trigger = Trigger(price), ReduceOnly = random.Next(3) == 0 },
            < 96 => Either(limit, postOnly) with { Trigger = Trigger(price), Lifetime = Seconds(5, 90) },
            < 99 => Either(market, limit) with { Twap = new() { Duration = TimeSpan.FromMinutes(5) }, ReduceOnly = random.Next(5) == 0 },
            _ => Either(limit with { ReduceOnly = true }, limit with { TradingPair = "NONE-USD" }),
        };
    }

    private OrderRequest Either(OrderRequest first, OrderRequest second) => random.Next(2) == 0 ? first : second;

    private OrderTrigger Trigger(decimal price) => random.Next(2) == 0 ? OrderTrigger.StopLoss(Near(price, 30)) : OrderTrigger.TakeProfit(Near(price, 30));

    private TimeSpan Seconds(int least, int most) => TimeSpan.FromSeconds(random.Next(least, most + 1));

    private decimal Near(decimal price, int basisPoints) => price * (10_000 + random.Next(-basisPoints, basisPoints + 1)) / 10_000;
}
