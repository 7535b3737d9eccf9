using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Takes each batch from the queue to the point where the exchange has accepted or refused its orders. It signs once, and resends only that submission.</summary>
internal sealed class OrderSender(StateGate gate, OrderPreparer preparer, OrderResolver resolver, VenueCalls calls, BackgroundWork work, Recorder telemetry, bool hasJournal, ILogger logger)
{
    public async Task RunAsync()
    {
        while (await gate.WaitUntilAsync(static state => state.Queue, static queue => queue.MayBegin, work.Token) && !work.Token.IsCancellationRequested)
        {
            // Only this loop takes a slot, so a batch that was free to begin still is.
            var batch = gate.Update(static state => state.Queue.Begin());
            work.StartInline(() => SendAsync(batch));
            if (hasJournal)
            {
                // New orders are normally committed with their tickets. If signing is still under way, commit them now.
                gate.Update(static state => state.Journal.RequestCommit());
            }
        }
    }

    private async Task SendAsync(OrderBatch batch)
    {
        Submission? submission = null;
        try
        {
            try
            {
                submission = await preparer.PrepareAsync(batch);
                if (submission is null)
                {
                    return;
                }

                var attempts = 0;
                await calls.RetryAsync(() => AttemptAsync(batch, submission, isFirst: attempts++ == 0));
            }
            finally
            {
                gate.Update(batch, static (state, batch) => state.Queue.Release(batch));
            }

            await resolver.ResolveAsync(submission.SettleAsync, batch.Orders, batch.ResolveAt);
        }
        finally
        {
            submission?.Dispose();
        }
    }

    private async Task<SendResult> AttemptAsync(OrderBatch batch, Submission submission, bool isFirst)
    {
        var isCopyInDoubt = !isFirst && gate.Read(_ => batch.IsCopyInDoubt);
        var ordersTravelApart = isCopyInDoubt && submission.SendsOrdersApart;
        if (isCopyInDoubt && !gate.Read(state => batch.IsWorthResending(ordersTravelApart, state.Readiness, state.Risk)))
        {
            return SendResult.Spent("The order is not sent again.");
        }

        if (!isFirst)
        {
            telemetry.Resent(batch.Orders.ConvertAll(order => order.Id));
        }

        SendResult result;
        try
        {
            result = await calls.AttemptAsync(token => submission.SendAsync(isCopyInDoubt, token));
        }
        catch (Exception error)
        {
            result = SendResult.Unanswered($"Sending the order failed: {VenueCalls.Describe(error)}");
        }

        result = Apply(batch, result);
        if (hasJournal)
        {
            RecordChangedTickets(batch.Orders, submission.Tickets);
        }

        gate.Update(batch, static (state, batch) => state.Queue.EndAttempt(batch));
        return result;
    }

    // The request has left, so a reply that cannot be applied leaves it in doubt, like one that never came.
    private SendResult Apply(OrderBatch batch, SendResult result)
    {
        try
        {
            gate.Update(_ => batch.Apply(result));
        }
        catch (Exception error)
        {
            logger.WorkFailed(error);
            result = SendResult.Unanswered($"The venue's reply could not be applied: {error.Message}");
            gate.Update(_ => batch.Apply(result));
        }

        return result;
    }

    private void RecordChangedTickets(List<TrackedOrder> orders, IReadOnlyList<OrderTicket> tickets)
    {
        foreach (var (order, ticket) in orders.Zip(tickets).Where(each => each.Second.TakeChange()))
        {
            try
            {
                var details = ticket.Save();
                gate.Update(_ => order.Record(order.RecordedTicket! with { Details = details }));
            }
            catch (Exception error)
            {
                // What was saved before still holds, and an error here must not pass for a failed attempt.
                logger.WorkFailed(error);
            }
        }
    }
}
