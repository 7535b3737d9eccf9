namespace TradingConnectors.Backtesting;

/// <summary>Joins Binance's deltas to its snapshots by their update ids. A snapshot is fetched on the side, so it can be older than the deltas before it.</summary>
internal sealed class BinanceDepth
{
    private const int RememberedLevels = DataLimits.LevelsInEvent;

    private readonly Queue<(BookDeltaEvent Delta, decimal PreviousId, decimal LastId)> _recent = new();
    private int _recentLevels;
    private decimal? _lastId;

    public void AddSnapshot(BookEvent book, decimal lastId, List<MarketEvent> events)
    {
        events.Add(book);
        _lastId = lastId;
        foreach (var (delta, previousId, deltaId) in _recent)
        {
            var again = new BookDeltaEvent
            {
                TradingPair = delta.TradingPair,
                ExchangeTime = Times.Max(delta.ExchangeTime, book.ExchangeTime),
                ReceiveTime = book.ReceiveTime,
                Bids = delta.Bids,
                Asks = delta.Asks,
            };
            Apply(again, previousId, deltaId, events);
        }
    }

    public void AddDelta(BookDeltaEvent delta, decimal previousId, decimal lastId, List<MarketEvent> events)
    {
        _recent.Enqueue((delta, previousId, lastId));
        _recentLevels += SizeOf(delta);
        while (_recentLevels > RememberedLevels)
        {
            _recentLevels -= SizeOf(_recent.Dequeue().Delta);
        }

        Apply(delta, previousId, lastId, events);
    }

    private static int SizeOf(BookDeltaEvent delta) => 1 + delta.Bids.Length + delta.Asks.Length;

    // Deltas before a file's first snapshot are passed on, because they may continue the book of the day before.
    private void Apply(BookDeltaEvent delta, decimal previousId, decimal lastId, List<MarketEvent> events)
    {
        if (lastId <= _lastId)
        {
            return;
        }

        events.Add(previousId > _lastId ? new GapEvent { TradingPair = delta.TradingPair, ExchangeTime = delta.ExchangeTime, ReceiveTime = delta.ReceiveTime } : delta);
        _lastId = lastId;
    }
}
