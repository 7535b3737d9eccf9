using TradingConnectors.Runtime;
using TradingConnectors.Tracking;
using TradingConnectors.Venues;

namespace TradingConnectors.Sending;

/// <summary>
/// Asks the venue about orders in doubt. No step gives up: it goes on until they are settled or the connector stops.
/// All requests share one pace, so that an outage cannot use up the allowance that cancels need.
/// </summary>
internal sealed class Settler(ConnectorCore core)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan Spacing = TimeSpan.FromMilliseconds(400);

    private readonly WorkCount _settling = new(core.Gate);
    private TimeSpan _nextTurn;

    /// <inheritdoc cref="Submission.SettleAsync"/>
    public delegate Task<IReadOnlyList<OrderReport>> Step(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken);

    public bool IsFull => !_settling.IsBelow(core.Options.MaxUnconfirmedRequests);

    /// <summary>Call under the gate.</summary>
    public void MarkUnconfirmed(List<TrackedOrder> orders, string cause)
    {
        foreach (var order in orders.Where(order => order.IsInDoubt))
        {
            core.Tracker.Story.MarkUnconfirmed(order, cause);
        }
    }

    public async ValueTask SettleAsync(Step step, List<TrackedOrder> orders, TimeSpan startAt)
    {
        if (await IsSettledByAsync(orders, startAt))
        {
            return;
        }

        _settling.Begin();
        try
        {
            lock (core.Gate)
            {
                MarkUnconfirmed(orders, "The exchange took the request, and has not shown the order since.");
            }

            for (var steps = 0; !await IsSettledByAsync(orders, core.Locked(TakeTurn)); steps++)
            {
                await StepAsync(step, orders);
                if (await IsSettledByAsync(orders, core.Clock.Elapsed + Clock.BackOff(FirstPause, steps, LongestPause)))
                {
                    return;
                }
            }
        }
        finally
        {
            _settling.End();
        }
    }

    /// <summary>Reserves the next free turn, and says when it is.</summary>
    private TimeSpan TakeTurn()
    {
        var now = core.Clock.Elapsed;

        // A request that the stream settles leaves its turn unused, so no wait is longer than those still settling can fill.
        var turn = TimeSpan.FromTicks(Math.Clamp(_nextTurn.Ticks, now.Ticks, (now + (Spacing * _settling.Count)).Ticks));
        _nextTurn = turn + Spacing;
        return turn;
    }

    /// <summary>Asks once, out of turn.</summary>
    public async Task StepAsync(Step step, List<TrackedOrder> orders)
    {
        var inDoubt = core.Locked(() => orders.FindAll(order => order.IsInDoubt).ConvertAll(order => order.ForVenue()));
        try
        {
            var reports = inDoubt.Count == 0 ? [] : await core.Calls.QueryAsync(token => step(inDoubt, token));
            lock (core.Gate)
            {
                foreach (var report in reports)
                {
                    core.Tracker.Apply(report with { IsFromSettling = true });
                }
            }
        }
        catch (Exception error) when (!core.Work.Token.IsCancellationRequested)
        {
            core.Logger.WillRetry("settle an order", VenueCalls.Describe(error));
        }
    }

    private async ValueTask<bool> IsSettledByAsync(List<TrackedOrder> orders, TimeSpan deadline)
    {
        core.Work.Token.ThrowIfCancellationRequested();
        return core.Locked(() => !orders.Exists(order => order.IsInDoubt))
            || await core.Clock.ByAsync(deadline, token => core.UntilAllAsync(orders, order => !order.IsInDoubt, token), core.Work.Token);
    }
}
