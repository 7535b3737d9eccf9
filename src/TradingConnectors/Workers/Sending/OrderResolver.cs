using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Asks the venue what became of orders in doubt. It never gives up: it goes on until they are resolved or the connector stops.</summary>
internal sealed class OrderResolver(StateGate gate, VenueCalls calls, Waits waits, Clock clock, ILogger logger, CancellationToken stopped)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    /// <inheritdoc cref="Submission.SettleAsync"/>
    public delegate Task<IReadOnlyList<OrderReport>> Step(IReadOnlyList<SentOrder> orders, CancellationToken cancellationToken);

    public async ValueTask ResolveAsync(Step step, List<TrackedOrder> orders, TimeSpan startAt)
    {
        if (await IsResolvedByAsync(orders, startAt))
        {
            return;
        }

        gate.Update(state => state.Queue.Resolutions.Join());
        try
        {
            gate.Update(state => state.Tracker.MarkUnconfirmed(orders, "The exchange took the request, and has not shown the order since."));
            for (var steps = 0; !await IsResolvedByAsync(orders, gate.Update(state => state.Queue.Resolutions.TakeTurn())); steps++)
            {
                await StepAsync(step, orders);
                if (await IsResolvedByAsync(orders, clock.Elapsed + Backoff.Pause(FirstPause, steps, LongestPause)))
                {
                    return;
                }
            }
        }
        finally
        {
            gate.Update(state => state.Queue.Resolutions.Leave());
        }
    }

    /// <summary>Asks once, out of turn.</summary>
    public async Task StepAsync(Step step, List<TrackedOrder> orders)
    {
        var inDoubt = gate.Read(_ => orders.FindAll(order => order.IsInDoubt).ConvertAll(order => order.ForVenue()));
        try
        {
            List<OrderReport> reports = inDoubt.Count == 0 ? [] : [.. await calls.QueryAsync(token => step(inDoubt, token))];
            gate.Update(state => reports.ForEach(report => state.Tracker.Apply(report with { IsFromResolving = true })));
        }
        catch (Exception error) when (!stopped.IsCancellationRequested)
        {
            logger.WillRetry("resolve an order", VenueCalls.Describe(error));
        }
    }

    private async ValueTask<bool> IsResolvedByAsync(List<TrackedOrder> orders, TimeSpan deadline)
    {
        stopped.ThrowIfCancellationRequested();
        // The first test spares most orders a timer.
        return gate.Read(_ => !orders.Exists(order => order.IsInDoubt))
            || await clock.ByAsync(deadline, token => waits.UntilAllAsync(orders, order => !order.IsInDoubt, token), stopped);
    }
}
