using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting;

/// <summary>Stamps a venue's market data with its time of arrival and queues it, so that the disk never holds up the stream. It is thread-safe.</summary>
/// <param name="clock">This machine's clock.</param>
/// <param name="oldestFresh">The exchange's time before which a book or price is stale; null if the venue has no such bound.</param>
internal sealed class RecordingFeed(TimeProvider clock, Func<DateTimeOffset?> oldestFresh) : VenueFeed
{
    public const int Capacity = 50_000;

    private readonly Lock _gate = new();
    private List<Arrival> _queue = [];
    private DateTimeOffset _lastTime;

    public override ILoggerFactory LoggerFactory => NullLoggerFactory.Instance;

    /// <summary>Empties the queue. All that comes afterwards has a later time than the one that is returned.</summary>
    public (List<Arrival> Arrivals, DateTimeOffset Time) Take()
    {
        lock (_gate)
        {
            var taken = _queue;
            _queue = [];
            return (taken, NextTime());
        }
    }

    public override void Report(OrderBook book) =>
        Add(book.TradingPair, book.Timestamp < oldestFresh() ? new Interruption("The exchange's book is stale.") : book);

    public override void Report(MarketPrices prices)
    {
        if (prices.Timestamp == default || !(prices.Timestamp < oldestFresh()))
        {
            Add(prices.TradingPair, prices);
        }
    }

    public override void Report(MarketTrade trade) => Add(trade.TradingPair, trade);

    public override void MarketDataLost(string tradingPair, MarketDataKind kind)
    {
        if (kind == MarketDataKind.OrderBook)
        {
            Add(tradingPair, new Interruption("The venue has withdrawn the book."));
        }
    }

    public override void StreamLost(string cause) => Add(tradingPair: null, new Interruption(cause));

    // A gap ends with its market's next book, and a recording has no account.
    public override void StreamRestored()
    {
    }

    public override void Report(OrderReport report)
    {
    }

    public override void Report(FillReport report)
    {
    }

    public override void Report(FundingReport report)
    {
    }

    public override void Report(AccountReport account)
    {
    }

    public override void MessageMissed()
    {
    }

    private void Add(string? tradingPair, object report)
    {
        lock (_gate)
        {
            if (_queue.Count < Capacity)
            {
                _queue.Add(new Arrival(NextTime(), tradingPair, report));
            }
            else if (_queue.Count == Capacity)
            {
                _queue.Add(new Arrival(NextTime(), TradingPair: null, new Interruption("Data came faster than the disk took it.")));
            }
        }
    }

    // Readers take the rows of one microsecond for one event, and refuse a time that steps back.
    private DateTimeOffset NextTime()
    {
        var now = clock.GetUtcNow();
        _lastTime = Times.Max(now.AddTicks(-(now.UtcTicks % TimeSpan.TicksPerMicrosecond)), _lastTime.AddTicks(TimeSpan.TicksPerMicrosecond));
        return _lastTime;
    }
}
