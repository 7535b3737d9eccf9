using TradingConnectors.Runtime;

namespace TradingConnectors.Reconciliation;

/// <summary>Reads the state that a connector starts from.</summary>
internal static class Baseline
{
    private const int MaxReads = 3;

    /// <summary>Returns the stream's epoch during the read.</summary>
    public static async Task<int> LoadAsync(ConnectorCore core, StreamListener stream)
    {
        for (var reads = 1; ; reads++)
        {
            int epoch;
            lock (core.Gate)
            {
                epoch = core.Status.StreamEpoch;
                stream.ForgetEarlyReports();
            }

            var account = await ReadAsync(core.Venue.GetAccountAsync);
            var openOrders = await ReadAsync(core.Venue.GetOpenOrdersAsync);
            var fills = await ReadAsync(token => core.Venue.GetFillsAsync(account.Timestamp, token));

            // A fill between the three reads may or may not be counted in the open orders, so a quiet moment is preferred.
            if (reads < MaxReads && fills.Any(fill => fill.Timestamp > account.Timestamp))
            {
                continue;
            }

            lock (core.Gate)
            {
                core.Account.Begin(account);
                core.Tracker.Begin(account.Timestamp, openOrders, fills);
                core.Status.HasBaseline = true;
                stream.ApplyEarlyReports();
                return epoch;
            }
        }

        Task<T> ReadAsync<T>(Func<CancellationToken, Task<T>> query) => core.Calls.RetryAsync(() => core.Calls.QueryAsync(query));
    }
}
