using TradingConnectors.Runtime;

namespace TradingConnectors;

/// <summary>The latest book, or the latest prices, of each watched pair. Used under the gate, except for waiting.</summary>
internal sealed class LatestByPair<T>(Lock gate, Clock clock)
    where T : class
{
    private readonly Dictionary<string, (T Value, TimeSpan ReceivedAt)> _latest = [];
    private readonly Condition _changed = new(gate);

    public T? Find(string tradingPair) => _latest.GetValueOrDefault(tradingPair).Value;

    public T? FindRecent(string tradingPair, TimeSpan maxAge) =>
        _latest.TryGetValue(tradingPair, out var entry) && clock.Elapsed - entry.ReceivedAt <= maxAge ? entry.Value : null;

    public void Update(string tradingPair, T value)
    {
        _latest[tradingPair] = (value, clock.Elapsed);
        _changed.Notify();
    }

    /// <summary>Forgets a pair's value, so that nobody quotes on one that has stopped moving.</summary>
    public void Forget(string tradingPair) => _latest.Remove(tradingPair);

    public void Clear() => _latest.Clear();

    /// <summary>The first value of the pair that is not the one seen; null if the token fires first.</summary>
    public async Task<T?> NextAsync(string tradingPair, T? seen, CancellationToken cancellationToken)
    {
        T? next = null;
        var changed = await _changed.UntilAsync(() => (next = Find(tradingPair)) is not null && next != seen, cancellationToken);
        return changed ? next : null;
    }
}
