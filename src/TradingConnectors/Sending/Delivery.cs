using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>
/// Takes one batch from the queue to the point where the exchange has accepted or refused each order. It signs once,
/// resends only that submission, and has no step that gives up: an order in doubt is asked about until the connector stops.
/// </summary>
internal sealed class Delivery(ConnectorCore core, List<TrackedOrder> orders, TimeSpan queuedAt, WorkCount inFlight)
{
    private static readonly TimeSpan FirstSettlePause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestSettlePause = TimeSpan.FromSeconds(5);

    private bool _copyInDoubt;
    private bool _hadFirstAttempt;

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
                inFlight.End();
            }

            await SettleAsync(submission);
        }
        finally
        {
            submission?.Dispose();
        }
    }

    private async Task<SendResult> AttemptAsync(Submission submission)
    {
        if (_copyInDoubt && !core.Locked(IsWorthResending))
        {
            return SendResult.Spent("The order is not sent again.");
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
            Apply(result);
        }

        EndFirstAttempt();
        return result;
    }

    // Once any order of the batch has been seen, the request has run. A cancelled order is resent only for the sake of the others.
    private bool IsWorthResending() =>
        !core.Status.IsStopping && orders.TrueForAll(order => order.IsInDoubt) && orders.Exists(order => order.Cancel is null);

    private void Apply(SendResult result)
    {
        if (result.Outcome == SendOutcome.Answered)
        {
            Apply(result.Reports);
        }
        else if (result.Refusal is { } refusal && !_copyInDoubt && !orders.Exists(order => order.IsAcknowledged))
        {
            orders.ForEach(order => core.Tracker.Fail(order, refusal));
        }
        else
        {
            _copyInDoubt = true;
            MarkUnconfirmed(result.Refusal?.Message ?? result.Cause);
        }
    }

    private void Apply(IReadOnlyList<OrderReport> reports)
    {
        foreach (var report in reports)
        {
            core.Tracker.Apply(report);
        }
    }

    private async Task SettleAsync(Submission submission)
    {
        // A request that was admitted without a verdict gets time to show on the stream.
        var pause = _copyInDoubt ? TimeSpan.Zero : core.Options.AttemptTimeout;
        for (var tries = 0; !await IsSettledWithinAsync(pause); tries++)
        {
            SentOrder[] inDoubt;
            lock (core.Gate)
            {
                MarkUnconfirmed("The exchange took the request, and has not shown the order since.");
                inDoubt = [.. orders.Where(order => order.IsInDoubt).Select(order => order.ForVenue())];
            }

            if (inDoubt.Length > 0 && await core.Calls.TryQueryAsync("settle an order", token => submission.SettleAsync(inDoubt, token)) is { } reports)
            {
                lock (core.Gate)
                {
                    Apply(reports);
                }
            }

            pause = Clock.BackOff(FirstSettlePause, tries, LongestSettlePause);
        }
    }

    private async ValueTask<bool> IsSettledWithinAsync(TimeSpan limit)
    {
        core.Work.Token.ThrowIfCancellationRequested();
        return core.Locked(() => !orders.Exists(order => order.IsInDoubt))
            || await core.Clock.WithinAsync(limit, token => core.UntilAllAsync(orders, order => !order.IsInDoubt, token), core.Work.Token);
    }

    private void MarkUnconfirmed(string cause)
    {
        foreach (var order in orders.Where(order => order.IsInDoubt))
        {
            core.Tracker.Story.MarkUnconfirmed(order, cause);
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
