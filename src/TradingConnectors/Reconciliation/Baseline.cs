using TradingConnectors.Runtime;
using TradingConnectors.Venues;

namespace TradingConnectors.Reconciliation;

/// <summary>Reads the state that a connector starts from.</summary>
internal static class Baseline
{
    private const int MaxReads = 3;

    /// <summary>Goes on from the state that the journal kept. What happened since is for <see cref="Recovery"/> to find out.</summary>
    public static int Resume(ConnectorCore core, StreamListener stream)
    {
        lock (core.Gate)
        {
            core.Status.HasBaseline = true;
            core.Tracker.Restored.Resume();
            stream.ApplyEarlyReports();
            return core.Status.StreamEpoch;
        }
    }

    /// <summary>Returns the stream's epoch during the read.</summary>
    public static async Task<int> LoadAsync(ConnectorCore core, StreamListener stream, StartSteps steps)
    {
        for (var reads = 1; ; reads++)
        {
            int epoch;
            lock (core.Gate)
            {
                epoch = core.Status.StreamEpoch;
                stream.ForgetEarlyReports();
            }

            // The orders are listed before the account is read, so what they have executed is never counted again after
            // the baseline. It is exact if a second listing shows that nothing traded meanwhile.
            var openOrders = await ListAsync();
            var account = await steps.ReadAsync("read the account", core.Venue.GetAccountAsync);
            if (reads < MaxReads && openOrders.Count > 0 && Progress(openOrders).Except(Progress(await ListAsync())).Any())
            {
                continue;
            }

            var trueAt = core.Clock.Elapsed - core.DataAge.Of(account.Timestamp);
            var fills = await steps.ReadAsync("read the fills", token => core.Venue.GetFillsAsync(account.Timestamp, token));
            lock (core.Gate)
            {
                core.Tracker.Restored.Abandon();
                core.Account.Begin(account, trueAt);
                core.Funding.Begin(account.Timestamp);
                core.Tracker.Begin(account.Timestamp, openOrders, fills);
                core.Status.HasBaseline = true;
                core.Changes?.NoteAccount();
                stream.ApplyEarlyReports();
                return epoch;
            }
        }

        Task<IReadOnlyList<OrderReport>> ListAsync() => steps.ReadAsync("read the open orders", core.Venue.GetOpenOrdersAsync);
    }

    private static IEnumerable<(ExchangeOrderId?, decimal?)> Progress(IReadOnlyList<OrderReport> orders) =>
        orders.Select(order => (order.ExchangeOrderId, order.RemainingAmount));
}
