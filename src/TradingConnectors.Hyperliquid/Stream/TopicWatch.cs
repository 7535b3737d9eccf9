using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>
/// Tells a quiet subscription from a dead one, which the exchange does not: it has no sequence numbers, and a pong speaks only
/// for the connection. One that has been quiet for too long is made afresh. A book or prices answer that with a frame, and if
/// they do not, a fresh connection is tried. It is thread-safe.
/// </summary>
internal sealed class TopicWatch(SocketSettings settings, Func<SupervisedSocket> socket, ILogger logger)
{
    // Balances, TWAPs, trades, candles and best prices are quiet for as long as nothing happens.
    private const int PatienceWithEvents = 10;

    // When the chain stalls every feed falls silent at once, and an IP address may send only 2,000 messages a minute.
    private const int RenewalsPerTick = 5;

    private static readonly TimeSpan UsualSilenceTimeout = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan WaitForFrame = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Watched> _topics = [];
    private readonly TimeProvider _time = settings.TimeProvider;

    // Whoever allows the connection a longer silence allows it to each feed.
    private readonly double _leniency = Math.Max(1, settings.SilenceTimeout / UsualSilenceTimeout);

    /// <summary>Subscribes without waiting, and keeps asking until it works. Asking twice is harmless.</summary>
    public void Keep(Topic topic)
    {
        if (Add(topic))
        {
            socket().Keep(topic.Subscription);
        }
    }

    /// <summary>Keeps a subscription that begins with a whole state, and has that sent now.</summary>
    public void Refresh(Topic topic)
    {
        Keep(topic);
        socket().Renew(topic.Key, topic.Unsubscribe);
    }

    /// <summary>Subscribes, and completes once the exchange has acknowledged it.</summary>
    public Task WatchAsync(Topic topic, CancellationToken cancellationToken)
    {
        Add(topic);
        return socket().SubscribeAsync(topic.Subscription, cancellationToken);
    }

    public void Heard(string key)
    {
        lock (_gate)
        {
            if (_topics.TryGetValue(key, out var watched))
            {
                watched.HasDelivered = true;
                watched.Restart(_time.GetTimestamp());
            }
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

    /// <summary>Call each second while the stream is up.</summary>
    public void Tick()
    {
        List<Watched> dead;
        List<Watched> quiet;
        lock (_gate)
        {
            dead = [.. _topics.Values.Where(IsDead)];
            foreach (var watched in dead.Where(watched => !watched.IsKnownDead))
            {
                watched.IsKnownDead = true;
                logger.SubscriptionStale(watched.Topic.Key);
            }

            quiet = [.. _topics.Values.Where(IsQuiet).OrderBy(watched => watched.QuietSince).Take(RenewalsPerTick)];
            foreach (var watched in quiet)
            {
                watched.NoteRenewal(_time.GetTimestamp());
            }
        }

        // The socket holds its own lock while it delivers a frame.
        foreach (var watched in dead)
        {
            socket().ReplaceFor(watched.Topic.Key);
        }

        foreach (var watched in quiet)
        {
            socket().Renew(watched.Topic.Key, watched.Topic.Unsubscribe);
        }
    }

    private bool IsDead(Watched watched) =>
        watched is { Topic.Patience: not null, HasDelivered: true, OwesFrameSince: { } since } && _time.GetElapsedTime(since) >= WaitForFrame * _leniency;

    // Renewals that bring nothing grow further apart.
    private bool IsQuiet(Watched watched) => _time.GetElapsedTime(watched.QuietSince) >= (watched.Topic.Patience is { } patience
        ? patience * _leniency * (1 << Math.Min(watched.Renewals, 3))
        : settings.SilenceTimeout * PatienceWithEvents);

    private bool Add(Topic topic)
    {
        lock (_gate)
        {
            return _topics.TryAdd(topic.Key, new Watched(topic) { QuietSince = _time.GetTimestamp() });
        }
    }

    private sealed record Watched(Topic Topic)
    {
        /// <summary>Whether it has ever sent a frame, on any connection. One that never has is not worth a connection.</summary>
        public bool HasDelivered { get; set; }

        public long QuietSince { get; set; }

        public long? OwesFrameSince { get; private set; }

        public int Renewals { get; private set; }

        public bool IsKnownDead { get; set; }

        public void Restart(long now) => (QuietSince, OwesFrameSince, Renewals, IsKnownDead) = (now, null, 0, false);

        public void NoteRenewal(long now) => (QuietSince, OwesFrameSince, Renewals) = (now, OwesFrameSince ?? now, Renewals + 1);
    }
}
