namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Starts and cancels TWAPs, and sends their slices.</summary>
internal sealed class TwapDesk(ExchangeState state, Matcher matcher)
{
    private const int ShortestMinutes = 5;
    private const int LongestMinutes = 7 * 24 * 60;
    private const decimal MinimumValue = 100;
    private const decimal Slippage = 0.03m;
    private const int MaxRunningPerAccount = 100;

    private readonly Random _random = new(state.Options.Seed);

    public ActionResult Start(Account account, StartTwap action, TwapTrigger? trigger = null, decimal? stopPrice = null)
    {
        if (state.Listing.FindAsset(action.Asset) is not { } market)
        {
            return new ActionResult.Refused(Rejection.UnknownAsset(action.Asset));
        }

        if (FindFault(account, market, action) is { } fault)
        {
            return new ActionResult.TwapStarted(0, fault);
        }

        var twap = new Twap(++state.Counters.LastTwapId, account, market, action, state.Now) { Trigger = trigger, StopPrice = stopPrice };
        state.Twaps.Add(twap);
        Report(twap, twap.AwaitsTrigger ? "waitingForTrigger" : "activated", null);
        return new ActionResult.TwapStarted(twap.Id, null);
    }

    public ActionResult Cancel(Account account, CancelTwap action)
    {
        if (state.Twaps.Find(twap => twap.Id == action.Id && twap.Owner == account && twap.Market.Asset == action.Asset) is not { } found)
        {
            return new ActionResult.TwapCancelled("TWAP was never placed, already canceled, or filled.");
        }

        End(found, "terminated", null);
        return new ActionResult.TwapCancelled(null);
    }

    public void SendDueSlices()
    {
        foreach (var twap in state.Twaps.FindAll(twap => twap.IsDue(state.Now)))
        {
            if (SendSlice(twap) is { } rejection && rejection != Rejection.NoMatch)
            {
                End(twap, "error", rejection.Text);
            }
            else if (twap.IsOver)
            {
                End(twap, "finished", null);
            }
        }
    }

    /// <summary>Begins the TWAPs whose trigger the mark price has reached, and stops those whose stop price it has.</summary>
    public void FollowPrices()
    {
        foreach (var twap in state.Twaps.FindAll(twap => twap.AwaitsTrigger && twap.IsTriggerReached))
        {
            twap.TriggeredAt = state.Now;
            Report(twap, "activated", null);
        }

        foreach (var twap in state.Twaps.FindAll(twap => !twap.AwaitsTrigger && twap.IsStopReached))
        {
            End(twap, "stopped", null);
        }
    }

    public void Halt(Market market)
    {
        foreach (var twap in state.Twaps.FindAll(twap => twap.Market == market))
        {
            End(twap, "error", Rejection.Halted);
        }
    }

    private string? FindFault(Account account, Market market, StartTwap action) => action switch
    {
        _ when market.IsDelisted => Rejection.Halted,
        { Minutes: < ShortestMinutes or > LongestMinutes } => $"Invalid TWAP duration: {action.Minutes} min(s)",
        _ when !market.Rules.IsSize(action.Size) => "Order has invalid size.",
        _ when action.Size * market.Mark < MinimumValue => "TWAP order value too small. Min is $100.",
        _ when state.Twaps.Count(twap => twap.Owner == account) >= MaxRunningPerAccount => "Too many running TWAPs.",
        { ReduceOnly: true } => account.Reducible(market, action.IsBuy) == 0 ? "Reduce-only TWAP order would increase position." : null,
        _ => OrderChecks.CheckFunds(account, market, action.IsBuy ? action.Size : -action.Size, market.Mark)?.Text,
    };

    private Rejection? SendSlice(Twap twap)
    {
        var size = twap.TakeSlice(_random, state.Now);
        if (size == 0)
        {
            return null;
        }

        var terms = twap.Terms;
        var slice = state.NewOrder(twap.Owner, new(terms.Asset, terms.IsBuy, twap.Market.LimitWithin(Slippage, terms.IsBuy), size, terms.ReduceOnly, Tif.Ioc, null, null));
        slice.TwapId = twap.Id;
        var rejection = matcher.Execute(slice);
        twap.Add(slice);
        return rejection;
    }

    private void End(Twap twap, string status, string? error)
    {
        state.Twaps.Remove(twap);
        Report(twap, status, error);
    }

    private void Report(Twap twap, string status, string? error)
    {
        var row = new TwapRow(twap, status, error, state.Now, twap.Executed, twap.ExecutedValue);
        twap.Owner.TwapHistory.Add(row);
        state.Events.Add(new TwapChanged(row));
    }
}
