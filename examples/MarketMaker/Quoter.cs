using TradingConnectors;

namespace MarketMaker;

/// <summary>Keeps one post-only quote on each side, and shifts both away from the position it has built up.</summary>
internal sealed class Quoter(string pair) : Strategy
{
    private const decimal QuoteValue = 500;         // USD in each quote
    private const decimal MaxInventory = 5_000;     // USD of position, counting every order that can still fill
    private const decimal HalfSpread = 0.0003m;     // distance of a quote from the centre
    private const decimal MaxSkew = 0.0003m;        // shift of the centre at full inventory
    private const decimal Tolerance = 0.0002m;      // drift at which a quote is replaced
    private const int ActionsPerMinute = 15;        // on each side; a new Hyperliquid account has 50,000 a day, which is 34 a minute

    private static readonly TimeSpan PauseAfterRefusal = TimeSpan.FromSeconds(3);

    private readonly Dictionary<Side, ActionBudget> _budgets = new() { [Side.Buy] = new(ActionsPerMinute), [Side.Sell] = new(ActionsPerMinute) };
    private DateTimeOffset _pausedUntil;
    private decimal? _heldAtStart;

    // On dYdX a short life keeps a quote out of the tight limits on long-term orders, and it expires for free.
    // Hyperliquid has no expiry, so there each life would cost a cancel and a new order.
    private TimeSpan? Lifetime => Connector.Live.Capabilities.SupportsOrderExpiry ? TimeSpan.FromSeconds(6) : null;

    protected override void OnStart()
    {
        Connector.WatchOrderBook(pair);
        Every(TimeSpan.FromMilliseconds(250), () =>
        {
            Requote(Side.Buy);
            Requote(Side.Sell);
        });
    }

    // A refusal for anything but a moving book would only repeat, and requests count against the account.
    protected override void OnOrderFailed(OrderFailed e) => _pausedUntil = e.Reason == EndReason.PostOnlyWouldCross ? _pausedUntil : Now + PauseAfterRefusal;

    /// <summary>Replaces the side's quote if it has drifted, and cancels it if there is no fresh book to go by.</summary>
    private void Requote(Side side)
    {
        var orders = Connector.OpenOrders.Where(order => order.Side == side).ToList();
        var quote = orders.Find(order => order.State != OrderState.PendingCancel);
        if (!Connector.IsReady || Connector.GetOrderBook(pair) is not { BestBid: { } bid, BestAsk: { } ask, MidPrice: { } mid } || Connector.GetTradingRule(pair) is not { } rule)
        {
            Status = "Not quoting: there is no fresh book.";
            Cancel(quote);
            return;
        }

        var inventory = Inventory(rule) * mid;
        Status = $"Inventory {inventory:N0} of {MaxInventory:N0} USD.";
        var centre = mid * (1 - (MaxSkew * Math.Clamp(inventory / MaxInventory, -1, 1)));
        var target = side == Side.Buy ? Math.Min(centre * (1 - HalfSpread), ask - rule.PriceTick) : Math.Max(centre * (1 + HalfSpread), bid + rule.PriceTick);
        var price = rule.RoundPrice(target, side);
        if (quote is { Price: { } quoted } && Math.Abs(quoted - price) <= mid * Tolerance)
        {
            return;
        }

        Cancel(quote);

        // An order that is being cancelled can still fill, and so can one that was placed elsewhere.
        var external = Connector.Live.OpenOrders.Where(order => order.IsExternal && order.TradingPair == rule.TradingPair && order.Side == side);
        var open = orders.Sum(order => order.RemainingAmount) + external.Sum(order => order.RemainingAmount);
        if ((side == Side.Buy ? inventory : -inventory) + (open * mid) + QuoteValue <= MaxInventory && Now >= _pausedUntil && _budgets[side].TrySpend(Now))
        {
            Connector.Place(new OrderRequest { TradingPair = pair, Side = side, Type = OrderType.PostOnly, Amount = QuoteValue / mid, Price = price, Lifetime = Lifetime });
        }
    }

    // A spot market has no position, so there the inventory is the change in the token's balance.
    private decimal Inventory(TradingRule rule)
    {
        if (rule.SpotAsset is not { } token)
        {
            return Connector.GetPosition(pair).Amount;
        }

        var held = Connector.GetBalance(token).Total;
        _heldAtStart ??= held;
        return held - _heldAtStart.Value;
    }

    private void Cancel(StrategyOrder? quote)
    {
        if (quote is not null && Connector.Cancel(quote.ClientOrderId))
        {
            _budgets[quote.Side].Spend();
        }
    }
}
