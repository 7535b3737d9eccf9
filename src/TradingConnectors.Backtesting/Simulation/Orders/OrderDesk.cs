using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Takes the requests that have arrived, and reports what becomes of each order. It adds to the matcher what the fill rules leave out.</summary>
internal sealed class OrderDesk : IMatchListener
{
    private readonly SimulatedVenueOptions _options;
    private readonly ExchangeAccount _account;
    private readonly Timeline _timeline;
    private readonly Expiries _expiries;

    // Orders whose end concerns attached exits. The matcher cannot take a call in the middle of a step.
    private readonly Queue<SimulatedOrder> _endedInGroups = [];
    private string _shortfall = "";
    private int _liveOrders;

    public OrderDesk(SimulatedVenueOptions options, ExchangeAccount account, Timeline timeline)
    {
        _options = options;
        _account = account;
        _timeline = timeline;
        _expiries = new Expiries(timeline, id => Remove(Index.Find(id)!, SimulatedEndings.Expired));
    }

    public SimulatedOrderIndex Index { get; } = new();

    public void Place(List<SimulatedOrder> orders)
    {
        foreach (var order in orders)
        {
            order.HasArrived = true;
            _liveOrders++;
            if (FindObstacle(order) is { } refusal)
            {
                End(order, refusal);
                continue;
            }

            if (order.Replaces is { } replaced)
            {
                Cancel(replaced);
            }

            if (order.Terms.Lifetime is { } lifetime && _options.Features.ExpiresOrders)
            {
                _expiries.Add(order, _timeline.Now + lifetime);
            }

            Start(order);
        }
    }

    /// <summary>False if there is no such live order.</summary>
    public bool Cancel(long id) => Index.Find(id) is { } order && Remove(order, SimulatedEndings.Cancelled);

    /// <summary>The latest report of an order that may have been lost. One that was never sent is rejected, and can then never run. Null while it is on its way.</summary>
    public OrderReport? Resolve(SimulatedOrder order)
    {
        if (Index.TryAdd(order))
        {
            order.Reported = order.ReportEnd(SimulatedEndings.NeverArrived);
            Index.Retire(order);
        }

        return (Index.Find(order.Id) ?? order).Reported;
    }

    public void LiquidateIfDue()
    {
        if (!_account.IsBelowMaintenance)
        {
            return;
        }

        // Newest first, so that an exit ends for this reason and not because its entry has.
        foreach (var order in Index.Current.Where(order => !order.Market.Rule.IsSpot).Reverse())
        {
            Remove(order, SimulatedEndings.Liquidated);
        }

        _account.ClosePositions();
    }

    bool IMatchListener.CanAfford(MatchOrder order)
    {
        _shortfall = _account.FindShortfall(OwnerOf(order).Market, order) ?? "";
        return _shortfall.Length == 0;
    }

    void IMatchListener.Opened(MatchOrder order) => ReportOpen(OwnerOf(order));

    void IMatchListener.Triggered(MatchOrder order)
    {
        var owner = OwnerOf(order);
        owner.IsTriggered = true;
        ReportOpen(owner);
    }

    void IMatchListener.Filled(MatchOrder order, decimal price, decimal amount, Liquidity liquidity)
    {
        var owner = OwnerOf(order);
        var wasOpen = owner.IsAccepted;
        owner.IsAccepted = true;
        owner.Executed += amount;
        _account.BookFill(owner, price, amount, liquidity);
        if (wasOpen && owner.Executed < owner.Terms.Amount)
        {
            ReportOpen(owner);
        }
    }

    void IMatchListener.Ended(MatchOrder order, MatchEnd end)
    {
        var owner = OwnerOf(order);
        owner.Market.Statistics.OrdersWithoutBook += end == MatchEnd.NoBook ? 1 : 0;
        var twapGoesOn = owner.Terms.Twap is not null && owner.Executed < owner.Terms.Amount && end is not (MatchEnd.ReduceOnly or MatchEnd.NoFunds);
        if (owner.IsLive && !twapGoesOn)
        {
            End(owner, end == MatchEnd.NoFunds ? new Refusal(EndReason.InsufficientFunds, _shortfall) : SimulatedEndings.Of(end, owner.Market));
        }
    }

    void IMatchListener.StepEnded() => UpdateExits();

    private static bool IsFilled(SimulatedOrder order) => order.Executed == order.Terms.Amount;

    private SimulatedOrder OwnerOf(MatchOrder order) => Index.Find(order.Id)!;

    private Refusal? FindObstacle(SimulatedOrder order) => order switch
    {
        { Replaces: { } replaced } => Index.Find(replaced) is { IsLive: true } ? null : SimulatedEndings.NothingToReplace,
        { Entry: { IsLive: false } entry } when !IsFilled(entry) => SimulatedEndings.EntryEnded,
        { Terms: { NeverRests: true, StartsAtOnce: true } } => null,
        _ => _liveOrders > SimulatedOrderIndex.MaxOpenOrders && !_options.AppliesFillRulesOnly ? SimulatedEndings.TooManyOrders : null,
    };

    private void Start(SimulatedOrder order)
    {
        order.Entry?.Exits.Add(order);
        if (order.Entry is { IsLive: true })
        {
            ReportOpen(order);
        }
        else if (order.Terms.Twap is { } schedule)
        {
            ReportOpen(order);
            new TwapRun(order, schedule, _timeline, runOut: () => Remove(order, SimulatedEndings.TwapExpired)).RunLeg();
        }
        else
        {
            PassToMatcher(order);
        }
    }

    private void PassToMatcher(SimulatedOrder order)
    {
        var terms = order.Terms;
        order.Match = new MatchOrder
        {
            Id = order.Id,
            Side = terms.Side,
            Price = terms.Price.GetValueOrDefault(),
            Remaining = terms.Amount,
            Type = order.Replaces is not null && _options.Features.ReplacesAsPostOnly ? OrderType.PostOnly : terms.Type,
            ReduceOnly = terms.ReduceOnly,
            Trigger = terms.Trigger,
            ArrivedAt = _timeline.Now,
        };
        order.Market.Matcher.Place(order.Match);
    }

    /// <summary>Ends an order from outside the matcher. False if it was not live.</summary>
    private bool Remove(SimulatedOrder order, Refusal cause)
    {
        if (!order.IsLive)
        {
            return false;
        }

        End(order, cause);
        if (order.Match is { } match)
        {
            order.Market.Matcher.Cancel(match);
        }

        UpdateExits();
        return true;
    }

    /// <summary>As on Hyperliquid: exits start when their entry has filled completely, end with an entry that has not, and cancel each other.</summary>
    private void UpdateExits()
    {
        while (_endedInGroups.TryDequeue(out var ended))
        {
            foreach (var exit in (ended.Entry ?? ended).Exits.FindAll(exit => exit.IsLive))
            {
                if (ended.Entry is null && IsFilled(ended))
                {
                    PassToMatcher(exit);
                }
                else
                {
                    Remove(exit, ended.Entry is null ? SimulatedEndings.EntryEnded : SimulatedEndings.OtherExitFilled);
                }
            }
        }
    }

    private void ReportOpen(SimulatedOrder order)
    {
        order.IsAccepted = true;
        _account.Reports.Send(order.ReportOpen(), report =>
        {
            // What a candle fills is reported without latency, so an end can overtake this.
            order.Reported = order.Reported is { Status: not ReportedStatus.Open } ? order.Reported : report;
        });
    }

    private void End(SimulatedOrder order, Refusal? cause)
    {
        order.EndedAt = _timeline.Now;
        _liveOrders--;
        _expiries.Remove(order);
        if (order.Exits.Count > 0 || order is { Entry: not null, Executed: > 0 })
        {
            _endedInGroups.Enqueue(order);
        }

        _account.Reports.Send(order.ReportEnd(cause), report =>
        {
            order.Reported = report;
            Index.Retire(order);
        });
    }
}
