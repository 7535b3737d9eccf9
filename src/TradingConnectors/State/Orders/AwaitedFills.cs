namespace TradingConnectors.State;

/// <summary>The orders that are waiting for fills which the exchange has not shown, and since when.</summary>
internal sealed class AwaitedFills(Clock clock)
{
    // The read that closes an order without a stated total begins only when the lag has passed.
    private static readonly TimeSpan OverdueAfter = FollowUps.QueryLag + TimeSpan.FromSeconds(10);

    private readonly Dictionary<TrackedOrder, TimeSpan> _since = [];

    public int OverdueCount => _since.Values.Count(since => clock.Elapsed - since > OverdueAfter);

    public void Add(TrackedOrder order) => _since.TryAdd(order, clock.Elapsed);

    public void Remove(TrackedOrder order) => _since.Remove(order);

    /// <summary>
    /// The positions have been compared with a report that was asked for at the given time. Where a position must include what an order
    /// has executed, the order stops counting that amount, so that it does not count twice.
    /// </summary>
    public void NotePositions(PositionLedger positions, DateTimeOffset reportedAt, TimeSpan askedAt)
    {
        foreach (var (order, since) in _since)
        {
            var pair = order.Terms.TradingPair;
            var knownFor = askedAt - since;
            if (positions.WasCorrectedAt(pair, reportedAt) ? knownFor >= TimeSpan.Zero : knownFor >= FollowUps.QueryLag && positions.AgreesAt(pair, reportedAt))
            {
                order.UpdateFindings(order.Findings with { CoveredByPosition = order.Ending is null ? order.Findings.ReportedExecuted : order.Terms.Amount });
            }
        }
    }
}
