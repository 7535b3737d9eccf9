using TradingConnectors.Runtime;
using TradingConnectors.Tracking;

namespace TradingConnectors.Reconciliation;

/// <summary>Reads the account's fills into the tracker, which drops those it has seen.</summary>
internal static class FillCatchUp
{
    public static async Task<bool> TryAsync(ConnectorCore core, DateTimeOffset readUpTo)
    {
        // Each read overlaps the last, because the fills can lag behind the account.
        var since = readUpTo.UtcTicks > FollowUps.QueryLag.Ticks ? readUpTo - FollowUps.QueryLag : readUpTo;
        if (await core.Calls.TryQueryAsync("read the fills", token => core.Venue.GetFillsAsync(since, token)) is not { } fills)
        {
            return false;
        }

        foreach (var fill in fills)
        {
            lock (core.Gate)
            {
                core.Tracker.Apply(fill);
            }
        }

        return true;
    }
}
