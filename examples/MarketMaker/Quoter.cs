using TradingConnectors;

namespace MarketMaker;

/// <summary>Keeps one post-only quote on each side, and shifts both away from the position it has built up.</summary>
public sealed class Quoter(Connector connector, string pair, TimeProvider time)
{
    private const decimal QuoteValue = 500;         // USD in each quote
    private const decimal MaxInventory = 5_000;     // USD of position, counting every order that can still fill
    private const decimal HalfSpread = 0.0003m;     // distance of a quote from the centre
    private const decimal MaxSkew = 0.0003m;        // shift of the centre at full inventory
    private const decimal Tolerance = 0.0002m;      // drift at which a quote is replaced
    private const int ActionsPerMinute = 15;        // on each side; a new Hyperliquid account has 50,000 a day, which is 34 a minute

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan PauseAfterRefusal = TimeSpan.FromSeconds(3);

    // On dYdX a short life keeps a quote out of the tight limits on long-term orders, and it expires for free.
    // Hyperliquid has no expiry, so there each life would cost a cancel and a new order.
    private readonly TimeSpan? _lifetime = connector.Name == "hyperliquid" ? null : TimeSpan.FromSeconds(6);
    private readonly ActionBudget _bidBudget = new(ActionsPerMinute, time);
    private readonly ActionBudget _askBudget = new(ActionsPerMinute, time);
    private IReadOnlyList<ClientOrderId> _latest = [];
    private DateTimeOffset _pausedUntil;
    private decimal? _heldAtStart;

    /// <summary>A quoter on the system clock.</summary>
    public Quoter(Connector connector, string pair)
        : this(connector, pair, TimeProvider.System)
    {
    }

    /// <summary>Quotes until the token fires. Stopping the connector then cancels what is left.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        await connector.WatchOrderBookAsync(pair, stop);
        using var timer = new PeriodicTimer(Interval, time);
        do
        {
            Step();
        }
        while (await timer.WaitForNextTickAsync(stop));
    }

    /// <summary>Looks at the book once, and cancels and places what that calls for.</summary>
    public void Step()
    {
        if (connector.GetTradingRule(pair) is not { } rule)
        {
            return;
        }

        // A refusal for anything but a moving book would only repeat, and requests count against the account.
        if (_latest.Any(id => connector.GetOrder(id) is { State: OrderState.Failed, EndReason: not EndReason.PostOnlyWouldCross }))
        {
            _latest = [];
            _pausedUntil = time.GetUtcNow() + PauseAfterRefusal;
        }

        // The connector withdraws a book that has gone stale, and quotes that were priced from it must go too.
        var book = connector.IsReady ? connector.GetOrderBook(pair) : null;
        OrderRequest?[] quotes = [Requote(Side.Buy, _bidBudget, book, rule), Requote(Side.Sell, _askBudget, book, rule)];
        var placed = connector.Place([.. quotes.OfType<OrderRequest>()]);
        _latest = placed.Count > 0 ? placed : _latest;
    }

    // A spot market has no position, so there the inventory is the change in the token's balance.
    private decimal Inventory(TradingRule rule)
    {
        if (rule.SpotAsset is not { } token)
        {
            return connector.GetPosition(pair).Amount;
        }

        var held = connector.GetBalance(token).Total;
        _heldAtStart ??= held;
        return held - _heldAtStart.Value;
    }

    /// <summary>Cancels the side's quote if it has drifted or has no book to go by, and returns a new one if there should be one.</summary>
    private OrderRequest? Requote(Side side, ActionBudget budget, OrderBook? book, TradingRule rule)
    {
        // Orders come before the position: a fill between the two reads is then counted twice, not missed.
        var orders = connector.OpenOrders.Where(order => order.TradingPair == rule.TradingPair && order.Side == side).ToList();
        var quote = orders.Find(order => !order.IsExternal && order.State != OrderState.PendingCancel);
        if (book is not { BestBid: { } bid, BestAsk: { } ask, MidPrice: { } mid })
        {
            Cancel(quote, budget);
            return null;
        }

        var inventory = Inventory(rule) * mid;
        var centre = mid * (1 - (MaxSkew * Math.Clamp(inventory / MaxInventory, -1, 1)));
        var target = side == Side.Buy
            ? Math.Min(centre * (1 - HalfSpread), ask - rule.PriceTick)
            : Math.Max(centre * (1 + HalfSpread), bid + rule.PriceTick);
        var price = rule.RoundPrice(target, side);
        if (quote is { Price: { } quoted } && Math.Abs(quoted - price) <= mid * Tolerance)
        {
            return null;
        }

        Cancel(quote, budget);

        // An order that is unconfirmed or being cancelled can still fill, so it counts until it has ended.
        var exposure = (side == Side.Buy ? inventory : -inventory) + (orders.Sum(order => order.RemainingAmount) * mid);
        if (exposure + QuoteValue > MaxInventory || time.GetUtcNow() < _pausedUntil || !budget.TrySpend())
        {
            return null;
        }

        return new OrderRequest { TradingPair = pair, Side = side, Type = OrderType.PostOnly, Amount = QuoteValue / mid, Price = price, Lifetime = _lifetime };
    }

    private void Cancel(InFlightOrder? quote, ActionBudget budget)
    {
        if (quote is not null && connector.Cancel(quote.ClientOrderId))
        {
            budget.Spend();
        }
    }
}
