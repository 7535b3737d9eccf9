namespace TradingConnectors.State;

/// <summary>
/// The latest book, or the latest prices, of each watched pair, for as long as it is within the bound on its age.
/// </summary>
internal sealed class LatestByPair<T>(MarketDataKind kind, TimeSpan? bound, Clock clock, EventSequence events, Effects effects)
    where T : class
{
    /// <summary>How long a feed has to come back once the stream has, before it is called stale.</summary>
    private static readonly TimeSpan ReturnTime = TimeSpan.FromSeconds(3);

    private readonly Dictionary<string, Entry> _entries = [];

    public IEnumerable<Feed> StaleFeeds => _entries.Values.Where(entry => Fresh(entry) is null).Select(entry => entry.Status.Feed);

    public T? Find(string tradingPair) => _entries.TryGetValue(tradingPair, out var entry) ? Fresh(entry) : null;

    /// <summary>The value, if it is fresh and also arrived within the given time.</summary>
    public T? FindRecent(string tradingPair, TimeSpan maxAge) =>
        _entries.TryGetValue(tradingPair, out var entry) && clock.Elapsed - entry.ReceivedAt <= maxAge ? Fresh(entry) : null;

    /// <summary>Takes a value that was true at the timestamp, which lies so far back.</summary>
    public void Update(string tradingPair, T value, DateTimeOffset timestamp, TimeSpan age)
    {
        if (!_entries.TryGetValue(tradingPair, out var entry))
        {
            entry = _entries[tradingPair] = new Entry(new FeedStatus(new Feed(kind, tradingPair), events));
        }

        // A frame that repeats the last time shows no life, however far off the clocks are.
        var now = clock.Elapsed;
        var isRepeat = timestamp == entry.Timestamp && entry.TrueAt is not null;
        if (isRepeat && now - entry.TrueAt > age)
        {
            age = now - entry.TrueAt.GetValueOrDefault();
        }

        if (age > bound)
        {
            Withdraw(entry, age);
            effects.Wake(this);
            return;
        }

        if (Fresh(entry) is null)
        {
            entry.UnbrokenSince = timestamp;
        }

        if (!isRepeat)
        {
            entry.ReceivedAt = now;
        }

        entry.Value = value;
        entry.Timestamp = timestamp;
        entry.TrueAt = now - age;
        entry.DueAt = null;
        entry.Status.MarkFresh();
        effects.Wake(this);
    }

    /// <summary>Forgets a pair's value, so that nobody quotes on one that has stopped moving.</summary>
    public void Forget(string tradingPair)
    {
        if (_entries.TryGetValue(tradingPair, out var entry))
        {
            entry.Value = null;
            entry.Status.MarkStale($"The exchange has stopped reporting {entry.Status.Feed}.");
        }
    }

    /// <summary>Forgets every value. The event about the stream speaks for all of them.</summary>
    public void LoseStream()
    {
        foreach (var entry in _entries.Values)
        {
            entry.Value = null;
            entry.DueAt = null;
        }
    }

    public void RestoreStream()
    {
        foreach (var entry in _entries.Values.Where(entry => entry.Value is null))
        {
            entry.DueAt = clock.Elapsed + ReturnTime;
        }
    }

    /// <summary>Call as time passes. Reads check the age themselves, so this only has to raise the events.</summary>
    public void Tick()
    {
        var now = clock.Elapsed;
        foreach (var entry in _entries.Values)
        {
            if (entry.Value is not null && now - entry.TrueAt > bound)
            {
                Withdraw(entry, now - entry.TrueAt.GetValueOrDefault());
            }
            else if (now >= entry.DueAt)
            {
                entry.DueAt = null;
                entry.Status.MarkStale($"The stream is back, but without {entry.Status.Feed}.");
            }
        }
    }

    public void Clear() => _entries.Clear();

    /// <summary>Whether the pair has had a fresh value ever since the one with this timestamp.</summary>
    public bool IsUnbrokenSince(string tradingPair, DateTimeOffset timestamp) => _entries.TryGetValue(tradingPair, out var entry) && entry.UnbrokenSince <= timestamp;

    /// <summary>Whether the pair has been reported, and has no fresh value.</summary>
    public bool IsStale(string tradingPair) => _entries.TryGetValue(tradingPair, out var entry) && Fresh(entry) is null;

    private T? Fresh(Entry entry) => bound is not null && clock.Elapsed - entry.TrueAt > bound ? null : entry.Value;

    private void Withdraw(Entry entry, TimeSpan age)
    {
        entry.Value = null;
        entry.Status.MarkStale($"The latest report of {entry.Status.Feed} is {Decimals.Text(age)} old, over the bound of {Decimals.Text(bound.GetValueOrDefault())}.");
    }

    private sealed class Entry(FeedStatus status)
    {
        public FeedStatus Status => status;

        public T? Value { get; set; }

        public DateTimeOffset Timestamp { get; set; }

        public DateTimeOffset UnbrokenSince { get; set; }

        /// <summary>The timestamp on the connector's clock.</summary>
        public TimeSpan? TrueAt { get; set; }

        public TimeSpan ReceivedAt { get; set; }

        /// <summary>After a reconnect, by when a value has to have come.</summary>
        public TimeSpan? DueAt { get; set; }
    }
}
