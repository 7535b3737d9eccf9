namespace TradingConnectors.State;

/// <summary>
/// Checks the trading mode and every risk limit when an order is placed, and the limits that need the mark price again
/// when it leaves the send queue. Without limits nothing is counted.
/// </summary>
internal sealed class RiskChecks(RiskOptions options, OrderTracker tracker, AccountState account, LatestByPair<MarketPrices> prices, Clock clock, ChangeSet changes, Effects effects)
{
    private readonly ExposureLedger? _ledger = options.HasLimits ? new(options) : null;
    private readonly TimeSpan _maxMarkAge = options.MaxMarkAge ?? TimeSpan.MaxValue;
    private readonly OrderRate _perSecond = new(nameof(options.MaxOrdersPerSecond), options.MaxOrdersPerSecond, TimeSpan.FromSeconds(1), clock);
    private readonly OrderRate _perMinute = new(nameof(options.MaxOrdersPerMinute), options.MaxOrdersPerMinute, TimeSpan.FromMinutes(1), clock);

    public TradingMode Mode { get; private set; } = options.InitialMode;

    /// <summary>The sentence of the loss limit that has restricted trading, until it is resumed.</summary>
    public string? ReachedLimit { get; private set; }

    /// <summary>Call once a journal's orders have been restored, with the mode that it kept.</summary>
    public void Begin(TradingMode savedMode)
    {
        Mode = options.KeepModeAcrossRestarts && savedMode > Mode ? savedMode : Mode;
        Mode = ReachedLimit is not null && Mode == TradingMode.Active ? TradingMode.ReduceOnly : Mode;
        if (_ledger is not null)
        {
            tracker.Orders.Live().ForEach(_ledger.Add);
            tracker.Orders.LiveParts().ForEach(_ledger.AddPart);
            tracker.Orders.Adopted += _ledger.Add;
            tracker.Machine.Closed += _ledger.Close;
        }
    }

    public void Switch(TradingMode mode)
    {
        if (Mode != mode)
        {
            Mode = mode;
            changes.NoteAccount();
            effects.Add(new LogLine.ModeChanged(mode));
        }
    }

    public void NoteReachedLimit(string? message) => ReachedLimit = message;

    /// <summary>Whether a limit on the pair needs its mark price, and that has not been subscribed to.</summary>
    public bool LacksMark(string pair) => _ledger?.Of(pair) is { Limits.NeedsMark: true, IsMarkWatched: false };

    /// <summary>The pairs whose marks have to be subscribed to before these orders can be checked.</summary>
    public List<string> PairsLackingMark(List<TrackedOrder> orders) =>
        [.. orders.Select(MarketToCheck).OfType<PairExposure>().Where(market => !market.IsMarkWatched).Select(market => market.Pair).Distinct()];

    public void NoteMarkWatched(string pair) => _ledger?.Of(pair).NoteMarkWatched();

    public Refusal? RefusalByMode(OrderRequest terms) => Mode switch
    {
        TradingMode.Active => null,
        TradingMode.ReduceOnly => IsExit(terms) ? null : RiskRefusals.ReduceOnlyMode(ReachedLimit),
        _ => RiskRefusals.Halted,
    };

    /// <summary>Checks an order that is valid and not yet counted.</summary>
    public Refusal? Check(TrackedOrder order)
    {
        var terms = order.Terms;
        var refusal = RefusalByMode(terms);
        if (refusal is not null || IsExit(terms))
        {
            return refusal;
        }

        refusal = CheckSlots(order) ?? (CountsTowardsRate(order) ? _perSecond.Check() ?? _perMinute.Check() : null);
        if (refusal is not null || _ledger is null)
        {
            return refusal;
        }

        var market = _ledger.Of(terms.TradingPair);
        var amount = TotalOf(order);
        if (CheckAmount(order, market) is { } tooLarge)
        {
            return tooLarge;
        }

        // Without a mark price, the price limits are left to CheckAgain, when the order leaves the send queue.
        refusal = market.Limits.NeedsMark && FindMark(market.Pair) is { } mark ? PriceLimits.Check(terms, amount, market.Limits, mark) : null;
        return refusal ?? CheckPosition(terms, market) ?? (order.Replaces is null ? CheckCount(market, _ledger.OpenOrders) : null);
    }

    /// <summary>Adds an admitted order to the totals that later orders are checked against.</summary>
    public void Reserve(TrackedOrder order)
    {
        if (CountsTowardsRate(order))
        {
            _perSecond.Add();
            _perMinute.Add();
        }

        if (order.Replaces is null)
        {
            _ledger?.Add(order);
        }
        else
        {
            _ledger?.AddPart(order);
        }
    }

    /// <summary>Call when a batch leaves the send queue. Fails the orders that now break a limit, or lack a mark price that one needs.</summary>
    public void CheckAgain(List<TrackedOrder> orders)
    {
        orders.ForEach(CheckFormerExit);
        orders.ForEach(CheckPrice);
    }

    /// <summary>A market order has been priced from the best price: narrows its bound to the band, or fails it.</summary>
    public void CheckPriced(TrackedOrder order, OrderRequest priced, decimal best, TradingRule rule)
    {
        order.Reprice(WithinBand(priced, best, rule));
        CheckPrice(order);
    }

    public OrderRequest WithinBand(OrderRequest priced, decimal best, TradingRule rule) =>
        !IsExit(priced) && _ledger?.Of(rule.TradingPair).Limits.PriceBand is { } band && FindMark(rule.TradingPair) is { } mark ? PriceLimits.PullIn(priced, best, rule, band, mark) : priced;

    /// <summary>Whether the order is an exit, which skips the limits. Spot has no reduce-only flag, so in reduce-only mode every spot sell is one.</summary>
    public bool IsExit(OrderRequest terms) => terms.OnlyReducesRisk || (Mode == TradingMode.ReduceOnly && terms.IsSpotSell);

    public decimal? FindMark(string pair) => prices.FindRecent(pair, _maxMarkAge) is { MarkPrice: > 0 and <= Decimals.Max } latest ? latest.MarkPrice : null;

    /// <summary>Why the order cannot go out for want of a mark price, or breaks a limit at that price.</summary>
    public Refusal? CheckAtMark(TrackedOrder order, PairExposure market) => FindMark(market.Pair) is { } mark
        ? PriceLimits.Check(order.Terms, TotalOf(order), market.Limits, mark)
        : RiskRefusals.NoMark(market, WhyNoMark(market.Pair));

    /// <summary>The market of an order that is not placed, if its limits need a mark price that is being watched.</summary>
    public PairExposure? WatchedMarket(OrderRequest terms) =>
        !IsExit(terms) && _ledger?.Of(terms.TradingPair) is { Limits.NeedsMark: true, IsMarkWatched: true } market ? market : null;

    private static decimal TotalOf(TrackedOrder order) => order.Chain?.Asked.Amount ?? order.Terms.Amount;

    private static Refusal? CheckAmount(TrackedOrder order, PairExposure market) =>
        market.Limits.MaxOrderAmount is { } limit && TotalOf(order) > limit ? RiskRefusals.Amount(market.Pair, TotalOf(order), limit) : null;

    // The cached open-order limit may be out of date, so it is enforced only to keep slots free for stop-losses. The exchange enforces the rest.
    private Refusal? CheckSlots(TrackedOrder order)
    {
        var terms = order.Terms;
        var orders = tracker.Orders;
        if (account.OpenOrderLimit is not { } limit || order.Replaces is not null || !limit.Counts(terms))
        {
            return null;
        }

        var positions = account.Positions;
        var openPositions = positions.OpenCount;
        if (openPositions == 0 || orders.LiveCount + openPositions < limit.Count || Protection.IsProtective(terms, positions.Of(terms.TradingPair)))
        {
            return null;
        }

        var slots = new OrderSlots(limit, orders.Live().FindAll(other => other != order), positions.Open);
        return slots.Kept > 0 ? slots.RefusalFor(terms) : null;
    }

    // A spot sell that was admitted in reduce-only mode is an ordinary order once trading has resumed.
    private void CheckFormerExit(TrackedOrder order)
    {
        if (order is { IsExit: true, Exposure: { } market } && !IsExit(order.Terms) && CheckAmount(order, market) is { } refusal)
        {
            tracker.Fail(order, refusal);
        }
    }

    private PairExposure? MarketToCheck(TrackedOrder order) => order is { IsDone: false, Exposure.Limits.NeedsMark: true } && !IsExit(order.Terms) ? order.Exposure : null;

    private void CheckPrice(TrackedOrder order)
    {
        if (MarketToCheck(order) is { } market && CheckAtMark(order, market) is { } refusal)
        {
            tracker.Fail(order, refusal);
        }
    }

    private Refusal? CheckPosition(OrderRequest terms, PairExposure market)
    {
        if (market.Limits.MaxPosition is not { } limit || (market.SpotAsset is not null && terms.Side == Side.Sell))
        {
            return null;
        }

        var position = market.SpotAsset is { } asset ? account.MostHeldOf(asset) : account.Positions.Furthest(market.Pair, terms.Side);
        var open = market.Amounts.On(terms.Side);

        // An opposite position earns no room, because a stop or a liquidation can close it before these orders fill.
        // A position that is beyond the limit is closed with a reduce-only order.
        var held = Math.Max(0, position);
        return held + open + terms.Amount > limit ? RiskRefusals.Position(terms, held, open, limit) : null;
    }

    private Refusal? CheckCount(PairExposure market, int overAllPairs)
    {
        if (market.Limits.MaxOpenOrders is { } onPair && market.OpenOrders >= onPair)
        {
            return RiskRefusals.OpenOrders(market.Pair, market.OpenOrders, onPair);
        }

        return options.MaxOpenOrders is { } limit && overAllPairs >= limit ? RiskRefusals.OpenOrders("the account", overAllPairs, limit) : null;
    }

    // The connector's own trim of a modified order takes risk away.
    private bool CountsTowardsRate(TrackedOrder order) => !IsExit(order.Terms) && order.Chain is not { Asked.IsTrim: true };

    private string WhyNoMark(string pair) => prices.Find(pair) is not null && prices.FindRecent(pair, _maxMarkAge) is null
        ? $"The last one is older than the MaxMarkAge of {Decimals.Text((decimal)_maxMarkAge.TotalSeconds)} s."
        : "The exchange has reported none, or its stream is down or stale.";
}
