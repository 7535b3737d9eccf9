using TradingConnectors.Runtime;

namespace TradingConnectors.Reconciliation;

/// <summary>Reads the account's fills into the tracker, which drops those it has seen.</summary>
internal static class FillCatchUp
{
    /// <summary>How far back each read overlaps the last, because an exchange's queries can lag behind its state.</summary>
    private static readonly TimeSpan Overlap = TimeSpan.FromSeconds(30);

    public static async Task<bool> TryAsync(ConnectorCore core, DateTimeOffset readUpTo)
    {
        var since = readUpTo.UtcTicks > Overlap.Ticks ? readUpTo - Overlap : readUpTo;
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
