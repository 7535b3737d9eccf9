namespace TradingConnectors.Workers;

/// <summary>Closes a position with one reduce-only market order after another. Being reduce-only, none can reverse it.</summary>
internal sealed class PositionCloser(StateGate gate, Venue venue, VenueCalls calls, MarketDirectory markets, DataAge ages, Waits waits, Clock clock, BackgroundWork work, Recorder telemetry)
{
    private const int MaxOrders = 100;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    /// <summary>The first order is tracked before this returns, so that a stop or a stepped exchange's next block finds it.</summary>
    public Task<ClosePositionResult> CloseAsync(string tradingPair, ClosePositionOptions options, CancellationToken cancellationToken)
    {
        var deadline = clock.Elapsed + options.Timeout;
        var pair = FindPair(tradingPair);
        var template = new OrderRequest
        {
            TradingPair = pair ?? tradingPair,
            Side = Side.Sell,
            Amount = 0,
            Type = OrderType.Market,
            ReduceOnly = true,
            MaxSlippage = options.MaxSlippage,
            Tag = options.Tag,
        };
        OrderRules.RequireWellFormed(template);
        if ((pair is null ? markets.Unknown(tradingPair) : WhyNoPosition(pair)) is { } refusal)
        {
            return Task.FromResult(new ClosePositionResult(template.TradingPair) { Reason = refusal.Reason, Message = refusal.Message });
        }

        var close = new PositionClose(template, clock);
        TryPlace(close);
        return work.Call(async () =>
        {
            await clock.ByAsync(deadline, token => RunAsync(close, token), cancellationToken);
            return gate.Read(close.ResultIn);
        });
    }

    private static bool IsLasting(EndReason? reason) => reason is EndReason.ReadOnly or EndReason.Halted or EndReason.Stopped or EndReason.Unauthorized
        or EndReason.UnknownPair or EndReason.MarketClosed or EndReason.BelowMinimum or EndReason.InvalidOrder or EndReason.Unsupported;

    // A position can outlast the listing of its market.
    private string? FindPair(string tradingPair) => markets.Catalog.Find(tradingPair)?.TradingPair ?? gate.Read(state => state.Account.Positions.Holdings
        .Select(holding => holding.Position.TradingPair)
        .FirstOrDefault(pair => string.Equals(pair, tradingPair, StringComparison.OrdinalIgnoreCase)));

    // To call these flat would tell the caller that something was closed.
    private Refusal? WhyNoPosition(string pair)
    {
        if (SpotPairs.IsSpot(pair))
        {
            return new Refusal(EndReason.Unsupported, $"{pair} is a spot market, which has no position: sell the balance instead.");
        }

        return venue.Access == AccountAccess.MarketDataOnly ? ReadOnlyRequests.RefusalOf(venue) : null;
    }

    /// <summary>False if the token fires or the connector stops first.</summary>
    private async Task<bool> RunAsync(PositionClose close, CancellationToken cancellationToken)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, work.Token);
        try
        {
            while (await TryAdvanceAsync(close, either.Token))
            {
                either.Token.ThrowIfCancellationRequested();
            }

            return true;
        }
        catch (OperationCanceledException) when (either.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>Takes one step. False if the position is flat, or no further step can help.</summary>
    private async Task<bool> TryAdvanceAsync(PositionClose close, CancellationToken cancellationToken)
    {
        if (close.Current is { } own)
        {
            return await FinishOrderAsync(close, own, cancellationToken);
        }

        var (isFlat, inTheWay, needsConfirmation) = gate.Read(state => (close.IsFlatIn(state), close.OrderInTheWay(state), close.NeedsConfirmation(state)));
        if (isFlat)
        {
            return false;
        }

        cancellationToken.ThrowIfCancellationRequested();
        if (inTheWay is not null)
        {
            await clock.ByAsync(clock.Elapsed + close.PatienceLeftFor(inTheWay), token => UntilEndedAsync(inTheWay, token), cancellationToken);
        }
        else if (needsConfirmation)
        {
            await ConfirmAsync(close, cancellationToken);
        }
        else
        {
            TryPlace(close);
        }

        return true;
    }

    private async Task<bool> FinishOrderAsync(PositionClose close, TrackedOrder order, CancellationToken cancellationToken)
    {
        if (!await UntilEndedAsync(order, cancellationToken))
        {
            throw new OperationCanceledException(cancellationToken);
        }

        var ended = gate.Read(_ => order.Snapshot());
        close.NoteEnd(ended);
        if (IsLasting(ended.EndReason) || close.OrderCount == MaxOrders)
        {
            return false;
        }

        if (ended.ExecutedAmount == 0 && !gate.Read(close.IsFlatIn))
        {
            await PauseAsync(close, cancellationToken);
        }

        return true;
    }

    private void TryPlace(PositionClose close)
    {
        var position = gate.Read(close.PositionIn);
        if (position == 0)
        {
            return;
        }

        // Rounding down would leave a position of less than one step open for good. The exchange trims a reduce-only order.
        var amount = Math.Max(Math.Abs(position), markets.Catalog.Find(close.Pair)?.AmountStep ?? 0);
        var request = markets.Check(close.Template with { Side = position > 0 ? Side.Sell : Side.Buy, Amount = amount });
        var activity = telemetry.Parent;

        // Looking and placing are one transition, so that of two calls only one sends an order.
        gate.Update(state =>
        {
            if (close.PositionIn(state) == position && close.OrderInTheWay(state) is null)
            {
                var id = state.Admission.Place([request], activity)[0];
                close.NotePlaced(state.Tracker.Orders.Find(id)!);
            }
        });
    }

    private async Task ConfirmAsync(PositionClose close, CancellationToken cancellationToken)
    {
        string? problem;
        try
        {
            var account = await calls.QueryAsync(venue.GetAccountAsync, cancellationToken);
            problem = ages.WhyStale(account) ?? gate.Update(state => close.NoteAccount(state, account));
        }
        catch (Exception error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            problem = VenueCalls.Describe(error);
        }

        if (problem is not null)
        {
            close.Obstacle = new Refusal(EndReason.NotReady, $"The exchange did not confirm the position: {problem}");
            await PauseAsync(close, cancellationToken);
        }
    }

    private Task<bool> UntilEndedAsync(TrackedOrder order, CancellationToken cancellationToken) => waits.UntilAllAsync([order], each => each.ClosedAs is not null, cancellationToken);

    private Task PauseAsync(PositionClose close, CancellationToken cancellationToken) => clock.DelayAsync(Backoff.Pause(FirstPause, close.Pauses++, LongestPause), cancellationToken);
}
