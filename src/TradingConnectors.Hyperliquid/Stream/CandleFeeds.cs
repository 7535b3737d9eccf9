using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Subscribes to candles and hands them to the feed. The exchange sends a candle only when a trade changes it, and never repeats one,
/// so the connector is told whenever a frame may have been missed. It is thread-safe.
/// </summary>
internal sealed class CandleFeeds(VenueFeed feed, TopicWatch topics, ExchangeClock clock, ILogger logger)
{
    private readonly ConcurrentDictionary<string, CandleSource> _watched = new();
    private readonly ConcurrentDictionary<string, bool> _acknowledged = new();

    /// <summary>Subscribes without waiting. The connector reads the candles by query until frames come.</summary>
    public void Watch(CandleSource source)
    {
        var topic = Subscriptions.Candles(source.Coin, source.IntervalName);
        _watched[topic.Key] = source;
        topics.Keep(topic);
    }

    public void Read(JsonElement data)
    {
        // The documentation has a list, and the exchange sends one object.
        foreach (var row in data.ValueKind == JsonValueKind.Array ? data.Rows().ToList() : [data])
        {
            ReadCandle(row);
        }
    }

    /// <summary>A subscription has been acknowledged. If that has happened before, there was a time without it.</summary>
    public void NoteAcknowledged(string key)
    {
        if (_watched.TryGetValue(key, out var source) && !_acknowledged.TryAdd(key, true))
        {
            feed.MarketDataLost(source.TradingPair, MarketDataKind.Candles);
        }
    }

    /// <summary>A frame could not be read far enough to tell what it was about.</summary>
    public void NoteUnknownFrameMissed()
    {
        foreach (var pair in _watched.Values.Select(source => source.TradingPair).Distinct())
        {
            feed.MarketDataLost(pair, MarketDataKind.Candles);
        }
    }

    private void ReadCandle(JsonElement row)
    {
        var key = Subscriptions.KeyOfCandle(row);
        if (!_watched.TryGetValue(key, out var source))
        {
            NoteUnknownFrameMissed();
            return;
        }

        Candle candle;
        try
        {
            candle = source.Translate(row, clock.Present);
        }
        catch (JsonException exception)
        {
            logger.ItemUnreadable(Causes.Quote(row.GetRawText()), exception);
            feed.MarketDataLost(source.TradingPair, MarketDataKind.Candles);
            return;
        }

        topics.Heard(key);
        feed.Report(candle);
    }
}
