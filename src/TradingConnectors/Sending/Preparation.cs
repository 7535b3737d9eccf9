using TradingConnectors.Journals;
using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>Turns a batch into a submission. Nothing has left yet, so whatever goes wrong here fails its orders for certain.</summary>
internal sealed class Preparation(ConnectorCore core, List<TrackedOrder> orders, TimeSpan queuedAt)
{
    private bool _mayHaveJournalledExits;
    private TimeSpan _exitsTimeAtJournal;

    /// <summary>The submission for the orders that are left in the list, or null if none is.</summary>
    public async ValueTask<Submission?> RunAsync()
    {
        Submission? submission = null;
        try
        {
            if (orders is [{ AwaitsRules: true } exit])
            {
                await CheckAgainstFreshRulesAsync(exit);
            }

            await core.Risk.CheckPricesAsync(orders);
            if (orders.Exists(MarketPricing.IsNeeded))
            {
                core.Locked(DropUnsendable);
                await new MarketPricing(core).PriceAsync(orders);
            }

            while (core.Locked(DescribeSendable) is { } prepare)
            {
                try
                {
                    submission = await PrepareAsync(prepare);
                }
                catch (Exception error) when (orders.Exists(order => order.IsExit) && orders.Exists(order => !order.IsExit))
                {
                    // The fault may lie with an ordinary order, so the exits get a try of their own.
                    Fail(orders.FindAll(order => !order.IsExit), error);
                    continue;
                }

                if (submission.Tickets.Count != orders.Count)
                {
                    throw new InvalidOperationException("it did not give one ticket for each order.");
                }

                if (core.Journal is { } journal)
                {
                    await CommitAsync(journal, submission.Tickets);
                }

                if (TryBind(submission.Tickets))
                {
                    return submission;
                }

                // An order dropped out while the batch was being signed or journalled, so the rest need a request without it.
                submission.Dispose();
                submission = null;
            }
        }
        catch (Exception error)
        {
            Fail(orders, error);
            submission?.Dispose();
        }

        return null;
    }

    private void Fail(List<TrackedOrder> unprepared, Exception error)
    {
        lock (core.Gate)
        {
            var refusal = core.Status.IsStopping
                ? Refusals.Stopped
                : new Refusal(EndReason.NotPrepared, $"The order was not sent, because the venue could not prepare it: {VenueCalls.Describe(error)}");
            unprepared.ForEach(order => core.Tracker.Fail(order, refusal));
        }
    }

    private async Task CheckAgainstFreshRulesAsync(TrackedOrder order)
    {
        await core.Clock.ByAsync(queuedAt + core.Options.MaxQueueTime, core.RuleRefresher.RefreshAsync, core.Work.Token);

        // A market stop gets its limit from its trigger when it is rounded.
        var (terms, refusal) = core.CheckRequest(order.Terms is { Type: OrderType.Market, Trigger: not null } ? order.Terms with { Price = null } : order.Terms);
        lock (core.Gate)
        {
            if (refusal is not null)
            {
                core.Tracker.Fail(order, refusal);
            }
            else if (!order.IsDone)
            {
                order.Terms = terms;
            }
        }
    }

    private async Task<Submission> PrepareAsync(Func<CancellationToken, ValueTask<Submission>> prepare)
    {
        Task<Submission>? preparing = null;
        try
        {
            return await core.Calls.AttemptAsync(token => preparing = prepare(token).AsTask());
        }
        catch (Exception) when (preparing is not null)
        {
            // One that is ready only after its time is up may still hold a turn in a sequence.
            _ = preparing.ContinueWith(late => late.Result.Dispose(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion, core.Options.Scheduler);
            throw;
        }
    }

    /// <summary>The venue's call for what can still be sent, if anything. A batch holds only new orders or only replacements.</summary>
    private Func<CancellationToken, ValueTask<Submission>>? DescribeSendable()
    {
        DropUnsendable();
        if (orders is [{ Replaces: not null }, ..])
        {
            var replacements = orders.ConvertAll(order => new Replacement(order.Replaces!.ForVenue(), order.PartSnapshot()));
            return token => core.Venue.PrepareReplacementsAsync(replacements, token);
        }

        var snapshots = orders.ConvertAll(order => order.Snapshot());
        return snapshots.Count == 0 ? null : token => core.Venue.PrepareAsync(snapshots, token);
    }

    // Until they are bound the orders still count as unsent, so a cancel, a stop or a slow disk fails them for certain.
    // After a crash, a ticket in the journal that never left passes for proof that its order never ran. An exit may be signed
    // again and leave without a commit, so its ticket is written last, once the rest of its batch is sure to go.
    private async Task CommitAsync(JournalWriter journal, IReadOnlyList<OrderTicket> tickets)
    {
        var saved = orders.Zip(tickets, (order, ticket) => (Order: order, Ticket: new SavedTicket(orders[0].Serial, ticket.WireId, ticket.ExchangeOrderId, ticket.Save())))
            .ToLookup(each => each.Order.MayLeaveUnjournalled && !_mayHaveJournalledExits);
        var hasExits = saved.Contains(true);
        if (saved.Contains(false) && await CommitAsync(journal, saved[false], hasExits) is { } fault)
        {
            lock (core.Gate)
            {
                saved[false].ToList().ForEach(each => core.Tracker.Fail(each.Order, fault));
            }
        }

        if (hasExits && !core.Locked(() => orders.Exists(order => order.IsDone)))
        {
            _mayHaveJournalledExits = true;
            await CommitAsync(journal, saved[true], hasExits);
            core.Work.Token.ThrowIfCancellationRequested();
        }
    }

    private async Task<Refusal?> CommitAsync(JournalWriter journal, IEnumerable<(TrackedOrder Order, SavedTicket Ticket)> saved, bool areExitsWaiting)
    {
        lock (core.Gate)
        {
            foreach (var (order, ticket) in saved)
            {
                order.SavedTicket = ticket;
                order.NoteChange();
            }
        }

        if (!areExitsWaiting)
        {
            return await journal.CommitAsync(core.Work.Token);
        }

        var begunAt = core.Clock.Elapsed;
        var fault = await journal.CommitWithinAsync(core.Options.MaxQueueTime / 2, core.Work.Token);
        _exitsTimeAtJournal += core.Clock.Elapsed - begunAt;
        return fault;
    }

    private bool TryBind(IReadOnlyList<OrderTicket> tickets)
    {
        lock (core.Gate)
        {
            if (DropUnsendable() > 0)
            {
                return false;
            }

            for (var index = 0; index < orders.Count; index++)
            {
                core.Tracker.Bind(orders[index], tickets[index]);
            }

            return true;
        }
    }

    private int DropUnsendable()
    {
        foreach (var order in orders)
        {
            // An exit's wait for the disk has its own bound, and does not make it stale.
            var waited = core.Clock.Elapsed - queuedAt - (order.IsExit ? _exitsTimeAtJournal : TimeSpan.Zero);
            if (waited >= core.Options.MaxQueueTime || waited >= order.Terms.Lifetime)
            {
                core.Tracker.Fail(order, Refusals.QueuedTooLong);
            }
            else if (order.Replaces is { IsWorking: false })
            {
                core.Tracker.Fail(order, Refusals.OrderIsEnding);
            }
        }

        DropBrokenGroup();
        return orders.RemoveAll(order => order.IsDone);
    }

    // Only the caller's own cancel may take an exit out of its group.
    private void DropBrokenGroup()
    {
        if (orders is [.., { EntryId: not null }]
            && orders.Find(order => order.EndCause is { } cause && (order.EntryId is null || cause.Reason != EndReason.CancelledBeforeSending)) is { EndCause: { } broken })
        {
            orders.ForEach(order => core.Tracker.Fail(order, AttachedExits.Sharing(broken)));
        }
    }
}
