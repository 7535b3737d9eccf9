using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>
/// Takes one batch from the queue to the point where the exchange has accepted or refused each order. It signs once,
/// and resends only that submission.
/// </summary>
internal sealed class Delivery(ConnectorCore core, List<TrackedOrder> orders, TimeSpan queuedAt, Action releaseSlot, Settler settler)
{
    private bool _copyInDoubt;
    private bool _hadFirstAttempt;
    private TimeSpan _settleAt;

    public async Task RunAsync()
    {
        Submission? submission = null;
        try
        {
            try
            {
                submission = await new Preparation(core, orders, queuedAt).RunAsync();
                if (submission is null)
                {
                    return;
                }

                await core.Calls.RetryAsync(() => AttemptAsync(submission));
            }
            finally
            {
                EndFirstAttempt();
                releaseSlot();
            }

            await settler.SettleAsync(submission.SettleAsync, orders, _settleAt);
        }
        finally
        {
            submission?.Dispose();
        }
    }

    private async Task<SendResult> AttemptAsync(Submission submission)
    {
        if (_copyInDoubt && !core.Locked(() => IsWorthResending(submission)))
        {
            return SendResult.Spent("The order is not sent again.");
        }

        if (_hadFirstAttempt)
        {
            core.Telemetry.Resent(orders);
        }

        SendResult result;
        try
        {
            result = await core.Calls.AttemptAsync(token => submission.SendAsync(_copyInDoubt, token));
        }
        catch (Exception error)
        {
            result = SendResult.Unanswered($"Sending the order failed: {VenueCalls.Describe(error)}");
        }

        lock (core.Gate)
        {
            result = TryApply(result);
        }

        if (core.Journal is not null)
        {
            orders.ForEach(SaveTicketIfChanged);
        }

        EndFirstAttempt();
        return result;
    }

    // Once any order of one request has been seen, the request has run. A cancelled order is resent only for the sake of the others,
    // and not even then if the kill switch forbids it. While the connector stops, only exits are.
    private bool IsWorthResending(Submission submission) =>
        (!core.Status.IsStopping || orders.TrueForAll(order => order.IsExit))
        && (submission.SendsOrdersApart || orders.TrueForAll(order => order.IsInDoubt))
        && orders.Exists(order => order is { IsInDoubt: true, Cancel: null })
        && !orders.Exists(order => order.IsInDoubt && core.Risk.RefusalByMode(order.Terms) is not null);

    // The request has left, so a reply that cannot be applied leaves it in doubt, like one that never came.
    private SendResult TryApply(SendResult result)
    {
        try
        {
            Apply(result);
        }
        catch (Exception error)
        {
            core.Logger.WorkFailed(error);
            result = SendResult.Unanswered($"The venue's reply could not be applied: {error.Message}");
            Apply(result);
        }

        return result;
    }

    private void Apply(SendResult result)
    {
        if (result.Outcome == SendOutcome.Answered)
        {
            // An order that was admitted without a verdict gets time to show on the stream.
            _settleAt = _copyInDoubt ? TimeSpan.Zero : core.Clock.Elapsed + core.Options.AttemptTimeout;
            foreach (var report in result.Reports)
            {
                core.Tracker.Apply(report);
            }
        }
        else if (result.Refusal is { } refusal && !_copyInDoubt && !orders.Exists(order => order.IsAcknowledged))
        {
            orders.ForEach(order => core.Tracker.Fail(order, refusal));
        }
        else
        {
            _copyInDoubt = true;
            settler.MarkUnconfirmed(orders, result.Refusal?.Message ?? result.Cause);
        }
    }

    private void SaveTicketIfChanged(TrackedOrder order)
    {
        if (order.Ticket is not { } ticket || !ticket.TakeChange())
        {
            return;
        }

        try
        {
            var details = ticket.Save();
            lock (core.Gate)
            {
                order.SavedTicket = order.SavedTicket! with { Details = details };
                order.NoteChange();
            }
        }
        catch (Exception error)
        {
            // What was saved before still holds, and an error here must not pass for a failed attempt.
            core.Logger.WorkFailed(error);
        }
    }

    private void EndFirstAttempt()
    {
        if (!_hadFirstAttempt)
        {
            _hadFirstAttempt = true;
            core.FirstAttempts.End();
        }
    }
}
