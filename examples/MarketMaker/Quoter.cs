using TradingConnectors;

namespace MarketMaker;

/// <summary>Keeps one short-lived post-only quote on each side, and shifts both away from the position it has built up.</summary>
public sealed class Quoter(Connector connector, string pair)
{
    private const decimal QuoteValue = 500;         // USD in each quote
    private const decimal MaxInventory = 5_000;     // USD of position, counting every order that can still fill
    private const decimal HalfSpread = 0.0003m;     // distance of a quote from the centre
    private const decimal MaxSkew = 0.0003m;        // shift of the centre at full inventory
    private const decimal Tolerance = 0.0002m;      // drift at which a quote is replaced

    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private decimal _heldAtStart;

    private string? SpotAsset => connector.GetTradingRule(pair)?.SpotAsset;

    /// <summary>Quotes until the token fires. Stopping the connector then cancels what is left.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        await connector.WatchOrderBookAsync(pair, stop);
        _heldAtStart = SpotAsset is null ? 0 : Held();
        using var timer = new PeriodicTimer(Interval);
        IReadOnlyList<ClientOrderId> latest = [];
        do
        {
            // A refusal for anything but a moving book would only repeat, and requests count against the account.
            if (latest.Any(id => connector.GetOrder(id) is { State: OrderState.Failed, EndReason: not EndReason.PostOnlyWouldCross }))
            {
                latest = [];
                await Task.Delay(Lifetime, stop);
            }

            if (connector.IsReady && connector.GetOrderBook(pair) is { } book && connector.GetTradingRule(pair) is { } rule)
            {
                OrderRequest?[] quotes = [Requote(Side.Buy, book, rule), Requote(Side.Sell, book, rule)];
                var placed = connector.Place([.. quotes.OfType<OrderRequest>()]);
                latest = placed.Count > 0 ? placed : latest;
            }
        }
        while (await timer.WaitForNextTickAsync(stop));
    }

    // A spot market has no position, so there the inventory is the change in the token's balance.
    private decimal Held() => SpotAsset is { } token ? connector.GetBalance(token).Total : connector.GetPosition(pair).Amount;

    /// <summary>Cancels the side's quote if it has drifted, and returns a new one if there should be one.</summary>
    private OrderRequest? Requote(Side side, OrderBook book, TradingRule rule)
    {
        if (book is not { BestBid: { } bid, BestAsk: { } ask, MidPrice: { } mid })
        {
            return null;
        }

        // Orders come before the position: a fill between the two reads is then counted twice, not missed.
        var orders = connector.OpenOrders.Where(order => order.TradingPair == rule.TradingPair && order.Side == side).ToList();
        var inventory = (Held() - _heldAtStart) * mid;

        var centre = mid * (1 - (MaxSkew * Math.Clamp(inventory / MaxInventory, -1, 1)));
        var target = side == Side.Buy
            ? Math.Min(centre * (1 - HalfSpread), ask - rule.PriceTick)
            : Math.Max(centre * (1 + HalfSpread), bid + rule.PriceTick);
        var price = rule.RoundPrice(target, side);

        if (orders.Find(order => !order.IsExternal && order.State != OrderState.PendingCancel) is { Price: { } quoted } quote)
        {
            if (Math.Abs(quoted - price) <= mid * Tolerance)
            {
                return null;
            }

            connector.Cancel(quote.ClientOrderId);
        }

        // An order that is unconfirmed or being cancelled can still fill, so it counts until it has ended.
        var exposure = (side == Side.Buy ? inventory : -inventory) + (orders.Sum(order => order.RemainingAmount) * mid);
        if (exposure + QuoteValue > MaxInventory)
        {
            return null;
        }

        return new OrderRequest { TradingPair = pair, Side = side, Type = OrderType.PostOnly, Amount = QuoteValue / mid, Price = price, Lifetime = Lifetime };
    }
}
