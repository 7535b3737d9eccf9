using TradingConnectors.Journals;
using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>Turns a batch into a submission. Nothing has left yet, so whatever goes wrong here fails its orders for certain.</summary>
internal sealed class Preparation(ConnectorCore core, List<TrackedOrder> orders, TimeSpan queuedAt)
{
    private static readonly TimeSpan MaxBookAge = TimeSpan.FromSeconds(2);

    /// <summary>The submission for the orders that are left in the list, or null if none is.</summary>
    public async ValueTask<Submission?> RunAsync()
    {
        Submission? submission = null;
        try
        {
            await core.Risk.CheckPricesAsync(orders);
            await PriceMarketOrdersAsync();
            while (core.Locked(DescribeSendable) is { } prepare)
            {
                submission = await PrepareAsync(prepare);
                if (submission.Tickets.Count != orders.Count)
                {
                    throw new InvalidOperationException("it did not give one ticket for each order.");
                }

                await (core.Journal is { } journal ? CommitAsync(journal, submission.Tickets) : Task.CompletedTask);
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
            lock (core.Gate)
            {
                var refusal = core.Status.IsStopping
                    ? Refusals.Stopped
                    : new Refusal(EndReason.NotPrepared, $"The order was not sent, because the venue could not prepare it: {VenueCalls.Describe(error)}");
                orders.ForEach(order => core.Tracker.Fail(order, refusal));
            }

            submission?.Dispose();
        }

        return null;
    }

    private static bool IsPricedFromBook(TrackedOrder order) => order.Terms is { Type: OrderType.Market, StartsAtOnce: true };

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
    private async Task CommitAsync(JournalWriter journal, IReadOnlyList<OrderTicket> tickets)
    {
        var saved = tickets.Select(ticket => new SavedTicket(orders[0].Serial, ticket.WireId, ticket.ExchangeOrderId, ticket.Save())).ToList();
        lock (core.Gate)
        {
            foreach (var (order, ticket) in orders.Zip(saved))
            {
                order.SavedTicket = ticket;
                order.NoteChange();
            }
        }

        if (await journal.CommitAsync(core.Work.Token) is { } fault)
        {
            lock (core.Gate)
            {
                orders.ForEach(order => core.Tracker.Fail(order, fault));
            }
        }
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
        var waited = core.Clock.Elapsed - queuedAt;
        foreach (var order in orders)
        {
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

    private async ValueTask PriceMarketOrdersAsync()
    {
        if (!orders.Exists(IsPricedFromBook))
        {
            return;
        }

        core.Locked(DropUnsendable);
        foreach (var market in orders.Where(IsPricedFromBook).GroupBy(order => order.Terms.TradingPair))
        {
            var book = core.Locked(() => core.Books.FindRecent(market.Key, MaxBookAge));
            var problem = "its side of the book is empty.";
            try
            {
                book ??= await core.Calls.AttemptAsync(token => core.Venue.GetOrderBookAsync(market.Key, token));
            }
            catch (Exception error) when (!core.Work.Token.IsCancellationRequested)
            {
                problem = $"the book could not be read: {VenueCalls.Describe(error)}";
            }

            foreach (var order in market)
            {
                Price(order, order.Terms.Side == Side.Buy ? book?.BestAsk : book?.BestBid, problem);
            }
        }
    }

    private void Price(TrackedOrder order, decimal? best, string problem)
    {
        var terms = order.Terms;
        Refusal? refusal;
        var rule = core.Markets.Find(terms.TradingPair);
        if (rule is null)
        {
            refusal = core.Markets.Unknown(terms.TradingPair);
        }
        else if (best is { } price)
        {
            terms = OrderRules.PricedFrom(price, terms, rule);
            refusal = OrderRules.CheckValue(terms, rule) ?? core.Venue.Check(terms);
        }
        else
        {
            refusal = new Refusal(EndReason.NoMarketPrice, $"The market order was not sent, because {problem}");
        }

        lock (core.Gate)
        {
            if (refusal is not null)
            {
                core.Tracker.Fail(order, refusal);
            }
            else if (!order.IsDone)
            {
                order.Terms = terms;
                core.Risk.CheckPriced(order, best.GetValueOrDefault(), rule!);
            }
        }
    }
}
