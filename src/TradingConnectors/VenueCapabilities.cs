namespace TradingConnectors;

/// <summary>
/// What a connector's venue can do, so that a strategy can ask before an order fails. No member does I/O. Those about kinds of
/// order and market need the trading rules, and so throw before the connector has started.
/// </summary>
public sealed class VenueCapabilities
{
    private static readonly TwapSchedule HalfAnHour = new() { Duration = TimeSpan.FromMinutes(30) };

    private readonly StateGate _gate;
    private readonly Venue _venue;
    private readonly MarketDirectory _markets;

    internal VenueCapabilities(StateGate gate, Venue venue, MarketDirectory markets)
    {
        (_gate, _venue, _markets) = (gate, venue, markets);
    }

    /// <summary>What the credentials allow. The other members describe the exchange, whatever this says.</summary>
    public AccountAccess Access => _venue.Access;

    /// <summary>The intervals that the exchange itself has candles of, shortest first. Empty if it has none.</summary>
    public IReadOnlyList<TimeSpan> CandleIntervals => [.. _venue.CandleIntervals.Order()];

    /// <summary>Whether <see cref="Connector.Modify(ClientOrderId, decimal, decimal)"/> can change a resting order.</summary>
    public bool SupportsModify => _venue.ReplacesOrders;

    /// <summary>Whether <see cref="Connector.PlaceWithExits"/> can attach a stop-loss and a take-profit to an entry.</summary>
    public bool SupportsAttachedExits => _venue.AttachesExits;

    /// <summary>Whether the exchange enforces <see cref="OrderRequest.Lifetime"/>. If not, the connector does, for as long as it runs.</summary>
    public bool SupportsOrderExpiry => _venue.ExpiresOrders;

    /// <summary>Whether the exchange holds stop-losses and take-profits: market orders with an <see cref="OrderRequest.Trigger"/>.</summary>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public bool SupportsTriggerOrders => Takes(limit => AsMarket(limit) with { Price = limit.Price, Trigger = OrderTrigger.StopLoss(limit.Price!.Value) });

    /// <summary>Whether the exchange runs a market order with a <see cref="OrderRequest.Twap"/>.</summary>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public bool SupportsMarketTwap => Takes(limit => AsMarket(limit) with { Twap = HalfAnHour });

    /// <summary>Whether the exchange runs a limit order with a <see cref="OrderRequest.Twap"/>.</summary>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public bool SupportsLimitTwap => Takes(limit => limit with { Twap = HalfAnHour });

    /// <summary>Whether a reduce-only order may rest on the book, as a limit order does.</summary>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public bool SupportsRestingReduceOnly => Takes(limit => limit with { ReduceOnly = true });

    /// <summary>Whether the venue lists any spot market.</summary>
    /// <exception cref="InvalidOperationException">The connector has not started.</exception>
    public bool SupportsSpot => Rules.Any(rule => rule.IsSpot);

    private IReadOnlyList<TradingRule> Rules
    {
        get
        {
            _gate.Update(state => state.Readiness.RequireStarted());
            return _markets.Catalog.All;
        }
    }

    /// <summary>Whether candles of this interval can be had, from the exchange or built from shorter ones.</summary>
    public bool SupportsCandles(TimeSpan interval) => CandleGrid.SourceFor(interval, _venue.CandleIntervals) is not null;

    private static OrderRequest AsMarket(OrderRequest limit) => limit with { Type = OrderType.Market, Price = null, MaxSlippage = 0.05m };

    // The venue's own check is asked about a sample order, so the answer cannot differ from what a real order meets.
    private bool Takes(Func<OrderRequest, OrderRequest> vary)
    {
        if (Rules.OrderBy(rule => rule.IsSpot).FirstOrDefault() is not { } rule)
        {
            return false;
        }

        var limit = new OrderRequest { TradingPair = rule.TradingPair, Side = Side.Sell, Amount = rule.AmountStep * 10_000, Price = rule.PriceTick * 10_000 };
        return _venue.Check(vary(limit)) is not { Reason: EndReason.Unsupported or EndReason.InvalidOrder };
    }
}
