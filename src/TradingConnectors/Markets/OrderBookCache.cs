using TradingConnectors.Runtime;

namespace TradingConnectors;

/// <summary>The latest book of each watched pair. Used under the gate, except for waiting.</summary>
internal sealed class OrderBookCache(Lock gate, Clock clock)
{
    private readonly Dictionary<string, (OrderBook Book, TimeSpan ReceivedAt)> _books = [];
    private readonly Condition _changed = new(gate);

    public OrderBook? Find(string tradingPair) => _books.GetValueOrDefault(tradingPair).Book;

    public OrderBook? FindRecent(string tradingPair, TimeSpan maxAge) =>
        _books.TryGetValue(tradingPair, out var entry) && clock.Elapsed - entry.ReceivedAt <= maxAge ? entry.Book : null;

    public void Update(OrderBook book)
    {
        _books[book.TradingPair] = (book, clock.Elapsed);
        _changed.Notify();
    }

    /// <summary>Forgets every book, so that nobody quotes on one that has stopped moving.</summary>
    public void Clear() => _books.Clear();

    /// <summary>The first book of the pair that is not the one seen; null if the token fires first.</summary>
    public async Task<OrderBook?> NextAsync(string tradingPair, OrderBook? seen, CancellationToken cancellationToken)
    {
        OrderBook? next = null;
        var changed = await _changed.UntilAsync(() => (next = Find(tradingPair)) is not null && next != seen, cancellationToken);
        return changed ? next : null;
    }
}
