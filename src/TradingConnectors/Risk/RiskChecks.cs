using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors;

/// <summary>
/// Holds orders to the mode and the limits: all of them when an order is placed, and those that depend on the mark again
/// when its turn comes. Without limits nothing is counted. Used under the gate, except for waiting.
/// </summary>
internal sealed class RiskChecks
{
    private readonly ConnectorCore _core;
    private readonly RiskOptions _options;
    private readonly ExposureLedger? _ledger;
    private readonly Marks _marks;

    /// <summary>Make it once a journal's orders have been restored.</summary>
    public RiskChecks(ConnectorCore core)
    {
        _core = core;
        _options = core.Options.Risk;
        _marks = new Marks(core);
        var kept = _options.KeepModeAcrossRestarts ? core.Journal?.SavedMode : null;
        Mode = kept > _options.InitialMode ? kept.Value : _options.InitialMode;
        if (_options.HasLimits)
        {
            _ledger = new ExposureLedger(_options);
            core.Tracker.Orders.Live().ForEach(_ledger.Add);
            core.Tracker.Orders.LiveParts().ForEach(_ledger.AddPart);
            core.Tracker.Orders.Adopted += _ledger.Add;
        }
    }

    public TradingMode Mode { get; set; }

    /// <summary>Refuses limits for an unknown pair, which would protect nothing, and watches the marks of the pairs that the options name.</summary>
    /// <exception cref="ConnectorException">A pair is unknown, or its mark price did not arrive.</exception>
    public async Task StartAsync(StartSteps steps)
    {
        if (_ledger is null)
        {
            return;
        }

        foreach (var name in _options.PairLimits.Select(limits => limits.TradingPair).Concat(_core.Options.TradingPairs))
        {
            var rule = _core.Markets.Find(name) ?? throw new ConnectorException($"Risk.PairLimits names an unknown pair. {_core.Markets.Unknown(name).Message}", null);
            if (_core.Locked(() => _ledger.Of(rule.TradingPair)) is { Limits.NeedsMark: true, IsMarkWatched: false } market)
            {
                await steps.RepeatAsync("watch a mark price", () => _core.Watcher.SubscribeToPricesAsync(market.Pair));
                lock (_core.Gate)
                {
                    market.IsMarkWatched = true;
                }
            }
        }
    }

    public Refusal? RefusalByMode(OrderRequest terms) => Mode switch
    {
        TradingMode.Active => null,
        TradingMode.ReduceOnly => IsWayOut(terms) ? null : RiskRefusals.ReduceOnlyMode,
        _ => RiskRefusals.Halted,
    };

    /// <summary>Checks an order that is valid and not yet counted.</summary>
    public Refusal? Check(TrackedOrder order)
    {
        var terms = order.Terms;
        var refusal = RefusalByMode(terms);
        if (refusal is not null || IsWayOut(terms))
        {
            return refusal;
        }

        refusal = CheckSlots(order);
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

        // Without a mark the verdict waits for the order's turn, by when one may have come.
        refusal = market.Limits.NeedsMark && _marks.Find(market.Pair) is { } mark ? PriceLimits.Check(terms, amount, market.Limits, mark) : null;
        return refusal ?? CheckPosition(terms, market) ?? (order.Replaces is null ? CheckCount(market, _ledger.OpenOrders) : null);
    }

    /// <summary>An order was admitted, and counts against those after it.</summary>
    public void Count(TrackedOrder order)
    {
        if (order.Replaces is null)
        {
            _ledger?.Add(order);
        }
        else
        {
            _ledger?.AddPart(order);
        }
    }

    /// <summary>Call outside the gate when a batch's turn has come: fails the orders that the mode, the mark or the lack of one now forbids.</summary>
    public async ValueTask CheckPricesAsync(List<TrackedOrder> orders)
    {
        if (_ledger is null)
        {
            return;
        }

        if (_core.Locked(() => orders.Select(MarketToCheck).OfType<PairExposure>().Where(market => !market.IsMarkWatched).Distinct().ToList()) is { Count: > 0 } unwatched)
        {
            await _marks.TryWatchAsync(unwatched);
        }

        lock (_core.Gate)
        {
            orders.ForEach(CheckFormerExit);
            orders.ForEach(CheckPrice);
        }
    }

    /// <summary>A market order has been priced from the best price: narrows its bound to the band, or fails it.</summary>
    public void CheckPriced(TrackedOrder order, decimal best, TradingRule rule)
    {
        if (MarketToCheck(order) is { Limits.PriceBand: { } band } && _marks.Find(rule.TradingPair) is { } mark)
        {
            order.Terms = PriceLimits.PullIn(order.Terms, best, rule, band, mark);
        }

        CheckPrice(order);
    }

    /// <summary>Whether no limit may hold the order back. Spot has no reduce-only flag, so there the mode can stand in for it.</summary>
    public bool IsWayOut(OrderRequest terms) => terms.IsExit || (Mode == TradingMode.ReduceOnly && terms.IsSpotSell);

    private static decimal TotalOf(TrackedOrder order) => order.Chain?.AskedAmount ?? order.Terms.Amount;

    private static Refusal? CheckAmount(TrackedOrder order, PairExposure market) =>
        market.Limits.MaxOrderAmount is { } limit && TotalOf(order) > limit ? RiskRefusals.Amount(market.Pair, TotalOf(order), limit) : null;

    // The limit is a copy that may be out of date, so it refuses only to keep a slot. Otherwise the exchange judges.
    private Refusal? CheckSlots(TrackedOrder order)
    {
        var terms = order.Terms;
        var (account, orders) = (_core.Account, _core.Tracker.Orders);
        if (account.OpenOrderLimit is not { } limit || order.Replaces is not null || !limit.Counts(terms) || orders.LiveCount + account.Positions.MarketCount <= limit.Count)
        {
            return null;
        }

        var positions = account.Positions.Open;
        if (positions.Count == 0 || Protection.IsProtective(terms, account.Positions.Of(terms.TradingPair)))
        {
            return null;
        }

        var slots = new OrderSlots(limit, orders.Live().FindAll(other => other != order), positions);
        return slots.Kept > 0 ? slots.RefusalFor(terms) : null;
    }

    // A spot sell that was admitted in reduce-only mode is an ordinary order once trading has resumed.
    private void CheckFormerExit(TrackedOrder order)
    {
        if (order is { IsExit: true, Exposure: { } market } && !IsWayOut(order.Terms) && CheckAmount(order, market) is { } refusal)
        {
            _core.Tracker.Fail(order, refusal);
        }
    }

    private PairExposure? MarketToCheck(TrackedOrder order) => order is { IsDone: false, Exposure.Limits.NeedsMark: true } && !IsWayOut(order.Terms) ? order.Exposure : null;

    private void CheckPrice(TrackedOrder order)
    {
        if (MarketToCheck(order) is not { } market)
        {
            return;
        }

        var refusal = _marks.Find(market.Pair) is { } mark
            ? PriceLimits.Check(order.Terms, TotalOf(order), market.Limits, mark)
            : RiskRefusals.NoMark(market, _marks.WhyMissing(market.Pair));
        if (refusal is not null)
        {
            _core.Tracker.Fail(order, refusal);
        }
    }

    private Refusal? CheckPosition(OrderRequest terms, PairExposure market)
    {
        if (market.Limits.MaxPosition is not { } limit || (market.SpotAsset is not null && terms.Side == Side.Sell))
        {
            return null;
        }

        var position = market.SpotAsset is { } asset ? _core.Account.MostHeldOf(asset) : _core.Account.Positions.Furthest(market.Pair, terms.Side);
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

        return _options.MaxOpenOrders is { } limit && overAllPairs >= limit ? RiskRefusals.OpenOrders("the account", overAllPairs, limit) : null;
    }
}
