namespace TradingConnectors.State;

/// <summary>
/// Decides which changes of a balance raise an event. The equity of an account with a position moves with every price, and an event
/// for each move would crowd the fills out of a journal.
/// </summary>
internal sealed class BalanceEvents(Clock clock, EventSequence events)
{
    private const decimal LargeMove = 0.01m;

    private static readonly TimeSpan DriftSpacing = TimeSpan.FromMinutes(1);

    private readonly Dictionary<string, (Balance Balance, TimeSpan? RaisedAt)> _known = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Takes a balance that needs no event.</summary>
    public void Begin(Balance balance) => _known[balance.Asset] = (balance, null);

    /// <param name="balance">The balance now, with its time.</param>
    /// <param name="mayDrift">Whether a position is open.</param>
    /// <param name="lastFillAt">The time of the latest fill. A change that may come from it is raised at once.</param>
    public void Update(Balance balance, bool mayDrift, DateTimeOffset lastFillAt)
    {
        var (known, raisedAt) = _known.GetValueOrDefault(balance.Asset, (balance with { Total = 0, Available = 0 }, null));
        if (balance != known && !(mayDrift && clock.Elapsed - raisedAt < DriftSpacing && known.Timestamp > lastFillAt && IsNear(balance, known)))
        {
            _known[balance.Asset] = (balance, clock.Elapsed);
            events.Raise(new BalanceChanged(balance));
        }
    }

    // In doubles, since the difference of two reported decimals could overflow.
    private static bool IsNear(Balance balance, Balance known) =>
        Math.Max(Math.Abs((double)balance.Total - (double)known.Total), Math.Abs((double)balance.Available - (double)known.Available)) < Math.Abs((double)(known.Total * LargeMove));
}
