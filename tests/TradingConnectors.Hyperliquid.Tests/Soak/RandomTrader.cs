namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>Places, modifies and cancels every kind of order, near enough to the price to trade.</summary>
internal sealed class RandomTrader(Connector connector, int seed)
{
    public static readonly string[] Pairs = ["ETH-USD", "PURR/USDC", "xyz:TSLA-USD"];

    private const int MaxActive = 25;

    private readonly Random _random = new(seed);

    public void Act()
    {
        var active = connector.OpenOrders;
        var roll = _random.Next(100);
        if (active.Count > MaxActive || (active.Count > 0 && roll < 20))
        {
            connector.Cancel(active[_random.Next(active.Count)].ClientOrderId);
        }
        else if (roll < 50)
        {
            Modify([.. active.Where(order => order is { Type: OrderType.Limit or OrderType.PostOnly, Trigger: null } && _random.Next(3) == 0)]);
        }
        else if (Quote(Pairs[_random.Next(Pairs.Length)], (Side)_random.Next(2)) is { } order)
        {
            Place(order);
        }
    }

    private void Modify(List<InFlightOrder> orders)
    {
        var changes = new List<OrderChange>();
        foreach (var order in orders)
        {
            if (Quote(order.TradingPair, order.Side) is { } quote)
            {
                changes.Add(new OrderChange { ClientOrderId = order.ClientOrderId, Amount = quote.Amount, Price = quote.Price!.Value });
            }
        }

        connector.Modify(changes);
        if (changes.Count > 0 && _random.Next(6) == 0)
        {
            connector.Cancel(changes[0].ClientOrderId);
        }
    }

    private void Place(OrderRequest order)
    {
        var market = order with { Type = OrderType.Market, Price = null };
        var isPerpetual = !order.TradingPair.Contains('/');
        _ = _random.Next(12) switch
        {
            0 => connector.Place([market]),
            1 => connector.Place([order with { Type = OrderType.ImmediateOrCancel }]),
            2 => connector.Place([order with { Type = OrderType.PostOnly }, order, order with { Lifetime = TimeSpan.FromSeconds(3) }]),
            3 => connector.Place([order with { ReduceOnly = isPerpetual }]),
            4 => connector.Place([market with { Trigger = Trigger(order, order.Side, TriggerKind.StopLoss), MaxSlippage = _random.Next(2) == 0 ? 0.1m : 0.0005m }]),
            5 => connector.Place([order with { Trigger = Trigger(order, order.Side, TriggerKind.TakeProfit) }]),
            6 when isPerpetual => connector.PlaceWithExits(order, Exits(order)),
            7 when isPerpetual => connector.PlaceWithExits(order with { Type = OrderType.ImmediateOrCancel }, Exits(order)),
            8 => connector.Place([market with { MaxSlippage = 0.03m, Twap = new TwapSchedule { Duration = TimeSpan.FromMinutes(5) } }]),
            _ => connector.Place([order]),
        };
    }

    private OrderRequest[] Exits(OrderRequest entry)
    {
        var exit = entry with { Side = entry.Side == Side.Buy ? Side.Sell : Side.Buy, Type = OrderType.Market, Price = null, ReduceOnly = true };
        return [.. Enum.GetValues<TriggerKind>().Select(kind => exit with { Trigger = Trigger(entry, exit.Side, kind) })];
    }

    private OrderTrigger Trigger(OrderRequest near, Side side, TriggerKind kind)
    {
        var price = near.Price!.Value * (1 + (((side == Side.Buy) == (kind == TriggerKind.StopLoss) ? 1 : -1) * _random.Next(1, 12) / 10_000m));
        return kind == TriggerKind.StopLoss ? OrderTrigger.StopLoss(price) : OrderTrigger.TakeProfit(price);
    }

    private OrderRequest? Quote(string pair, Side side) => connector.GetOrderBook(pair)?.MidPrice is not { } middle ? null : new OrderRequest
    {
        TradingPair = pair,
        Side = side,
        Amount = _random.Next(200, _random.Next(2) == 0 ? 2000 : 60_000) / middle,
        Price = middle * (1 + ((side == Side.Buy ? -1 : 1) * _random.Next(-6, 10) / 10_000m)),
    };
}
