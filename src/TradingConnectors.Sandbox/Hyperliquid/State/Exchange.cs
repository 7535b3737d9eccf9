using System.Diagnostics;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Hyperliquid's rules as a deterministic state machine, with no clock, thread or I/O. It is not thread-safe.</summary>
internal sealed class Exchange
{
    private readonly Admission _admission;
    private readonly AccountSettings _settings;
    private readonly OrderLedger _ledger;
    private readonly Matcher _matcher;
    private readonly OrderDesk _orders;
    private readonly TwapDesk _twaps;
    private readonly TriggerWatch _triggers;
    private readonly HourlyFunding _funding;
    private readonly Liquidator _liquidator;
    private readonly OrderedDictionary<Market, BackgroundMarket> _background = [];
    private bool _isMarketSimulated;

    public Exchange(ExchangeState state)
    {
        State = state;
        _ledger = new(state);
        var clearing = new Clearing(state);
        _matcher = new(state, _ledger, clearing);
        _admission = new(state);
        _settings = new(state.Listing);
        _orders = new(state, _ledger, _matcher);
        _twaps = new(state, _matcher);
        _triggers = new(state, _ledger, _matcher);
        _funding = new(state);
        _liquidator = new(state, _ledger, _matcher, clearing);
        Site = new(_orders, _twaps);
        _isMarketSimulated = state.Options.SimulatedMarket;
        foreach (var market in state.Listing.Markets.Where(market => !market.IsDelisted))
        {
            Open(market);
        }
    }

    public ExchangeState State { get; }

    public SiteOrders Site { get; }

    /// <summary>Runs an action at once, without waiting for a block.</summary>
    public ActionResult Execute(SignedAction signed) =>
        _admission.TryAdmit(signed, out var account, out var refusal) ? Run(account, signed.Action) : new ActionResult.Refused(refusal);

    public void MakeBlock()
    {
        foreach (var account in State.Registry.Accounts.Where(account => account.CancelSchedule.TryFire(State.Now)))
        {
            _ledger.EndAll(account.Orders.Open, Statuses.ScheduledCancel);
        }

        foreach (var market in _background.Values)
        {
            market.Act();
        }

        _twaps.SendDueSlices();
        _funding.Run();
        FollowPrices();
    }

    public void SetPrice(Market market, decimal price)
    {
        market.Mark = price;
        _background.GetValueOrDefault(market)?.Recentre();
        FollowPrices();
    }

    /// <summary>Lets a market that is new, or was delisted, trade.</summary>
    public void Open(Market market)
    {
        market.IsDelisted = false;
        foreach (var account in State.Registry.Accounts)
        {
            account.OpenMargin(market.Dex);
        }

        if (_isMarketSimulated)
        {
            _background.Add(market, new(State, _ledger, _matcher, market));
        }
    }

    /// <summary>Cancels a perpetual's orders and TWAPs, and settles its positions at the mark price.</summary>
    public void Delist(Market market)
    {
        market.IsDelisted = true;
        if (_background.Remove(market, out var background))
        {
            background.WithdrawQuotes();
        }

        _ledger.EndAll(State.Registry.Accounts.SelectMany(account => account.Orders.Open).Where(order => order.Market == market), Statuses.DelistedCanceled);
        _twaps.Halt(market);
        _liquidator.Settle(market);
    }

    /// <summary>Ends the simulated market. Its last quotes stay.</summary>
    public void StopMarket()
    {
        _isMarketSimulated = false;
        _background.Clear();
    }

    // Triggers go first, so that a stop-loss can spare its owner a liquidation.
    private void FollowPrices()
    {
        foreach (var market in State.Listing.Markets)
        {
            _triggers.Run(market);
        }

        _twaps.FollowPrices();
        _liquidator.Run();
    }

    private ActionResult Run(Account account, ExchangeAction action) => action switch
    {
        PlaceOrders place => _orders.Place(account, place),
        CancelOrders cancel => _orders.Cancel(account, cancel),
        ModifyOrders modify => _orders.Modify(account, modify),
        StartTwap twap => _twaps.Start(account, twap),
        CancelTwap twap => _twaps.Cancel(account, twap),
        UpdateLeverage leverage => ActionResult.DoneUnless(_settings.Update(account, leverage)),
        UpdateIsolatedMargin margin => ActionResult.DoneUnless(_settings.Update(account, margin)),
        ScheduleCancel schedule => ActionResult.DoneUnless(account.CancelSchedule.Set(schedule.Time, account.Volume, State.Now)),
        ApproveAgent agent => ActionResult.DoneUnless(State.Registry.Approve(account, agent.Address, agent.Name, State.Now)),
        ApproveBuilderFee builder => ActionResult.DoneUnless(AccountSettings.Approve(account, builder)),
        SetReferrer => ActionResult.DoneUnless(AccountSettings.Refer(account)),
        Noop => new ActionResult.Done(),
        _ => throw new UnreachableException(),
    };
}
