namespace TradingConnectors.Strategies;

/// <summary>Fills one series, and tells the strategy of each candle once, also across restarts. It reads on while a callback runs, to know which candle is the newest.</summary>
internal sealed class CandleFeed(CandleSeries series, CandleProgress progress, StrategyConnector source, StrategyContext context)
{
    public const int MaxHistory = 5_000;

    /// <summary>The connector reads no more than 100,000 of the exchange's candles at once, of which it may need many for each of ours.</summary>
    private const int MaxSourceCandles = 90_000;

    private readonly Lock _lock = new();
    private readonly Queue<Candle> _waiting = new();
    private DateTimeOffset _lastRead = DateTimeOffset.MinValue;
    private Task _delivering = Task.CompletedTask;
    private bool _isDelivering;

    public async Task ReadAsync(CancellationToken closing)
    {
        await using var candles = source.Live.MarketData.WatchCandlesAsync(series.TradingPair, series.Interval, HistoryNeeded(), closing).GetAsyncEnumerator(closing);
        List<Candle> arrived = [];
        var isFull = false;
        while (true)
        {
            if (isFull)
            {
                await _delivering;
            }

            // The history, and the candles of an outage, come without a wait between them.
            var next = candles.MoveNextAsync();
            isFull = !next.IsCompleted && Enqueue(arrived) > MaxHistory;
            if (!await next)
            {
                return;
            }

            arrived.Add(candles.Current);
        }
    }

    /// <summary>The series, and the candles that have closed since the last one handled, so that each of those has its full history.</summary>
    private int HistoryNeeded()
    {
        var missed = (context.Clock.GetUtcNow() - progress.LastOf(series))?.Ticks / series.Interval.Ticks ?? 0;
        var sourceInterval = source.Live.Capabilities.CandleIntervals.Where(each => series.Interval.Ticks % each.Ticks == 0).Max();
        var most = Math.Min(MaxHistory, MaxSourceCandles / (series.Interval.Ticks / sourceInterval.Ticks));
        return (int)Math.Max(series.Capacity, Math.Min(series.Capacity + missed, most));
    }

    /// <summary>Moves the candles that have not been read before to the queue, and returns its length.</summary>
    private int Enqueue(List<Candle> arrived)
    {
        lock (_lock)
        {
            foreach (var candle in arrived.Where(candle => candle.OpenTime > _lastRead))
            {
                _waiting.Enqueue(candle);
                _lastRead = candle.OpenTime;
            }

            arrived.Clear();
            if (_waiting.Count > 0 && !_isDelivering)
            {
                _isDelivering = true;
                _delivering = DeliverAsync();
            }

            return _waiting.Count;
        }
    }

    private async Task DeliverAsync()
    {
        do
        {
            await context.Inbox.DeliverAsync(source, NotifyNext);
        }
        while (GoesOn());
    }

    private bool GoesOn()
    {
        lock (_lock)
        {
            _isDelivering = _waiting.Count > 0;
            return _isDelivering;
        }
    }

    private void NotifyNext()
    {
        var handled = LastHandled();
        var (taken, isNewest) = TakeNext(handled);
        series.Add(taken);
        if (series.Last.OpenTime <= handled)
        {
            return;
        }

        progress.NoteHandled(series);
        if (isNewest)
        {
            context.Strategy.NotifyCandle(series);
        }
        else
        {
            context.Strategy.NotifyMissedCandle(series);
        }
    }

    // A simulated exchange can run ahead of the clock. Its successor starts from the present, and has candles of its own.
    private DateTimeOffset? LastHandled()
    {
        var handled = progress.LastOf(series);
        lock (_lock)
        {
            return handled > _lastRead && handled > context.Clock.GetUtcNow() ? null : handled;
        }
    }

    /// <summary>The history, with the first candle after it. In the first run all but the newest are history.</summary>
    private (List<Candle> Taken, bool IsNewest) TakeNext(DateTimeOffset? handled)
    {
        lock (_lock)
        {
            List<Candle> taken = [_waiting.Dequeue()];
            while (_waiting.Count > 0 && (handled is null || taken[^1].OpenTime <= handled))
            {
                taken.Add(_waiting.Dequeue());
            }

            return (taken, _waiting.Count == 0);
        }
    }
}
