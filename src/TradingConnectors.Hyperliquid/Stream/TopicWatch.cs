using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Tells a quiet subscription from a dead one, which the exchange does not: it has no sequence numbers, and a pong speaks only
/// for the connection. One that has been quiet for long is made afresh. A book or prices answer that with a frame, or are stale.
/// It is thread-safe.
/// </summary>
internal sealed class TopicWatch(SocketSettings settings, Func<SupervisedSocket> socket, VenueFeed feed, ILogger logger)
{
    // Balances, TWAPs and trades are quiet for as long as nothing happens.
    private const int PatienceWithEvents = 10;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Watched> _topics = [];
    private readonly TimeProvider _time = settings.TimeProvider;

    /// <summary>Subscribes without waiting, and keeps asking until it works. Asking twice is harmless.</summary>
    public void Keep(Topic topic)
    {
        if (Add(topic, data: null))
        {
            socket().Keep(topic.Subscription);
        }
    }

    /// <summary>Subscribes, and completes once the exchange has acknowledged it. The data is what the connector is to forget if it goes stale.</summary>
    public Task WatchAsync(Topic topic, (string TradingPair, MarketDataKind Kind)? data, CancellationToken cancellationToken)
    {
        Add(topic, data);
        return socket().SubscribeAsync(topic.Subscription, cancellationToken);
    }

    public void Heard(string key)
    {
        lock (_gate)
        {
            _topics.GetValueOrDefault(key)?.Restart(_time.GetTimestamp());
        }
    }

    /// <summary>A new connection asks for everything afresh.</summary>
    public void Restart()
    {
        lock (_gate)
        {
            foreach (var watched in _topics.Values)
            {
                watched.Restart(_time.GetTimestamp());
            }
        }
    }

    /// <summary>Call as time passes while the stream is up.</summary>
    public void Tick()
    {
        var quiet = new List<Topic>();
        lock (_gate)
        {
            foreach (var watched in _topics.Values)
            {
                if (watched is { Data: var (pair, kind), OwesFrameSince: { } since, IsStale: false } && _time.GetElapsedTime(since) >= settings.ResponseTimeout)
                {
                    // This is said under the lock, so that it cannot overtake the frame that ends it.
                    watched.IsStale = true;
                    logger.SubscriptionStale(watched.Topic.Key);
                    feed.MarketDataLost(pair, kind);
                }

                if (_time.GetElapsedTime(watched.QuietSince) >= settings.SilenceTimeout * (watched.Data is null ? PatienceWithEvents : 1))
                {
                    watched.QuietSince = _time.GetTimestamp();
                    watched.OwesFrameSince ??= watched.QuietSince;
                    quiet.Add(watched.Topic);
                }
            }
        }

        // The socket holds its own lock while it delivers a frame.
        quiet.ForEach(topic => socket().Renew(topic.Key, topic.Unsubscribe));
    }

    private bool Add(Topic topic, (string, MarketDataKind)? data)
    {
        lock (_gate)
        {
            return _topics.TryAdd(topic.Key, new Watched(topic, data) { QuietSince = _time.GetTimestamp() });
        }
    }

    private sealed record Watched(Topic Topic, (string TradingPair, MarketDataKind Kind)? Data)
    {
        public long QuietSince { get; set; }

        public long? OwesFrameSince { get; set; }

        public bool IsStale { get; set; }

        public void Restart(long now) => (QuietSince, OwesFrameSince, IsStale) = (now, null, false);
    }
}
