using TradingConnectors.Runtime;

namespace TradingConnectors.Reconciliation;

/// <summary>Reads the funding payments after a break in the stream, and now and then for exchanges that stream none.</summary>
internal sealed class FundingCatchUp(ConnectorCore core)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(2);

    private TimeSpan _readAt;
    private int _readInEpoch;

    public async Task RunIfDueAsync(int epoch, DateTimeOffset exchangeTime)
    {
        if (epoch == _readInEpoch && core.Clock.Elapsed < _readAt + Interval)
        {
            return;
        }

        // A failed read waits for the next turn too: payments are hourly, and the allowance is better spent on orders.
        _readAt = core.Clock.Elapsed;
        _readInEpoch = epoch;
        await TryAsync(core, exchangeTime);
    }

    public static async Task<bool> TryAsync(ConnectorCore core, DateTimeOffset exchangeTime)
    {
        var since = core.Locked(() => core.Funding.CompleteUpTo);
        if (await core.Calls.TryQueryAsync("read the funding payments", token => core.Venue.GetFundingAsync(since, token)) is not { } payments)
        {
            return false;
        }

        lock (core.Gate)
        {
            core.Funding.CatchUp(payments, exchangeTime);
            return true;
        }
    }
}
