namespace TradingConnectors.Workers;

/// <summary>Checks a batch once more, prices it, has the venue sign it, and journals it. Nothing has left yet, so whatever goes wrong here fails its orders for certain.</summary>
internal sealed class OrderPreparer(StateGate gate, Venue venue, VenueCalls calls, MarketDirectory markets, RuleRefresher rules, MarkWatcher marks, MarketPricer pricer, TicketWriter? tickets, Clock clock, BackgroundWork work)
{
    /// <summary>The submission for the orders that are left in the batch, or null if none is.</summary>
    public async ValueTask<Submission?> PrepareAsync(OrderBatch batch)
    {
        Submission? submission = null;
        try
        {
            await CheckAndPriceAsync(batch);
            while (gate.Update(_ => DescribeSendable(batch)) is { } prepare)
            {
                submission = await TrySignAsync(batch, prepare);
                if (submission is not null && await TryBindAsync(batch, submission.Tickets))
                {
                    return submission;
                }

                submission?.Dispose();
                submission = null;
            }
        }
        catch (Exception error)
        {
            Fail(batch, _ => true, error);
            submission?.Dispose();
        }

        return null;
    }

    private async ValueTask CheckAndPriceAsync(OrderBatch batch)
    {
        var (exit, unwatched, needsPrices) = gate.Read(state => (
            batch.Orders is [{ AwaitsRules: true } only] ? only : null,
            state.Risk.PairsLackingMark(batch.Orders),
            batch.Orders.Exists(order => order.Terms.IsPricedWhenSent)));
        if (exit is not null)
        {
            await CheckAgainstFreshRulesAsync(exit, batch.StaleAt);
        }

        if (unwatched.Count > 0)
        {
            await marks.TryWatchAsync(unwatched);
        }

        gate.Update(batch, static (state, batch) => state.Risk.CheckAgain(batch.Orders));
        if (needsPrices)
        {
            await pricer.PriceAsync(batch);
        }
    }

    private async Task CheckAgainstFreshRulesAsync(TrackedOrder order, TimeSpan deadline)
    {
        await clock.ByAsync(deadline, rules.RefreshAsync, work.Token);

        // A market stop gets its limit from its trigger when it is rounded.
        var (terms, refusal) = markets.Check(gate.Read(_ => order.Snapshot()).ToRequest());
        gate.Update(state =>
        {
            if (refusal is not null)
            {
                state.Tracker.Fail(order, refusal);
            }
            else if (!order.IsDone)
            {
                order.Reprice(terms);
            }
        });
    }

    /// <summary>A transition that returns the venue's call for what can still be sent, if anything.</summary>
    private Func<CancellationToken, ValueTask<Submission>>? DescribeSendable(OrderBatch batch)
    {
        batch.DropUnsendable();
        if (batch.Orders is [{ Replaces: not null }, ..])
        {
            var replacements = batch.Orders.ConvertAll(order => new Replacement(order.Replaces!.ForVenue(), order.PartSnapshot()));
            return token => venue.PrepareReplacementsAsync(replacements, token);
        }

        var snapshots = batch.Orders.ConvertAll(order => order.Snapshot());
        return snapshots.Count == 0 ? null : token => venue.PrepareAsync(snapshots, token);
    }

    private async Task<Submission?> TrySignAsync(OrderBatch batch, Func<CancellationToken, ValueTask<Submission>> prepare)
    {
        Task<Submission>? preparing = null;
        try
        {
            return await calls.AttemptAsync(token => preparing = prepare(token).AsTask());
        }
        catch (Exception error)
        {
            // A submission that arrives after the timeout may have reserved a sequence number, which disposing it releases.
            _ = preparing?.ContinueWith(late => late.Result.Dispose(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion, work.Scheduler);

            // The fault may lie with an ordinary order, so the exits beside it get a try of their own.
            var isMixed = gate.Read(_ => batch.HasExitsAndOthers);
            Fail(batch, order => !(isMixed && order.IsExit), error);
            return null;
        }
    }

    // Until they are bound the orders still count as unsent, so a cancel, a stop or a slow disk fails them for certain.
    private async ValueTask<bool> TryBindAsync(OrderBatch batch, IReadOnlyList<OrderTicket> given)
    {
        if (given.Count != batch.Orders.Count)
        {
            throw new InvalidOperationException("it did not give one ticket for each order.");
        }

        return tickets is null ? gate.Update(_ => batch.TryBind(given)) : await tickets.TryCommitAndBindAsync(batch, given);
    }

    private void Fail(OrderBatch batch, Predicate<TrackedOrder> which, Exception error)
    {
        var refusal = new Refusal(EndReason.NotPrepared, $"The order was not sent, because the venue could not prepare it: {VenueCalls.Describe(error)}");
        gate.Update(state => batch.Fail(which, state.Readiness.IsStopping ? Refusals.Stopped : refusal));
    }
}
