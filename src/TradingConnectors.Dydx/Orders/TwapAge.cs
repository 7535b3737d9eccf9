namespace TradingConnectors.Dydx;

/// <summary>Tells from its age that a TWAP has run out of legs, which the indexer never says.</summary>
internal static class TwapAge
{
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(1);

    /// <summary>
    /// The tenth and the margin are for the drift of its legs. A row states only the block of its start, and the pace of blocks
    /// varies, so that counts only once the row has also missed two legs.
    /// </summary>
    public static bool IsSpent(WireOrder row, ChainClock clock)
    {
        if (row is not { OrderFlags: (uint)OrderKind.Twap, Duration: { } seconds })
        {
            return false;
        }

        var lifetime = TimeSpan.FromSeconds(seconds * 1.1) + Margin;
        var isOld = (long)clock.IndexedHeight - row.CreatedAtHeight > clock.BlocksIn(lifetime);
        return IsUnchangedFor(lifetime) || (isOld && row.Interval is { } interval && IsUnchangedFor(TimeSpan.FromSeconds(2L * interval) + Margin));

        // A halt delays all its legs, so the blocks have to have passed as well as their time. An indexer that trails has seen neither.
        bool IsUnchangedFor(TimeSpan span) =>
            clock.Indexed.LatestWithin(0, clock.IndexedHeight) - row.UpdatedAt > span && (long)clock.IndexedHeight - row.UpdatedAtHeight.GetValueOrDefault() > clock.BlocksIn(span);
    }
}
