namespace TradingConnectors.Backtesting;

/// <summary>Reports each candle of a track when it has closed and all of it has been received.</summary>
internal sealed class SimulatedCandleStream(CandleTrack track, SimulatedConnection connection, Timeline timeline)
{
    private DateTimeOffset _openTime = track.OpenOf(timeline.Now);
    private Candle? _last;

    public void Start() => timeline.Schedule(_openTime + track.Interval, Phase.ShowCandle, Close);

    private void Close()
    {
        if (!connection.Candles.Contains(track))
        {
            return;
        }

        var seenAt = track.SeenAt(_openTime);
        if (seenAt > timeline.Now)
        {
            timeline.Schedule(seenAt, Phase.ShowCandle, Close);
            return;
        }

        var closeTime = _openTime + track.Interval;
        foreach (var candle in track.Read(_openTime, closeTime, timeline.Now).Candles)
        {
            _last = candle;
            connection.Feed.Report(candle);
        }

        // The connector takes a candle as closed when the next begins. That one shows nothing but the last close.
        if (_last is { Close: var price })
        {
            connection.Feed.Report(_last with { OpenTime = closeTime, Open = price, High = price, Low = price, Volume = 0, TradeCount = 0 });
        }

        _openTime = closeTime;
        Start();
    }
}
