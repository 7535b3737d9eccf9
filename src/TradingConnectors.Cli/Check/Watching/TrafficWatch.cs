using System.Net;
using System.Text;
using System.Text.Json;
using TradingConnectors.Transport;

namespace TradingConnectors.Cli;

/// <summary>What the checks learn from a venue's traffic: the pace of its feeds, lost connections, throttling and recent requests. It is thread-safe.</summary>
internal sealed class TrafficWatch(CaptureFile? capture) : TrafficTap
{
    private const int MaxFeeds = 100;
    private const int MaxRecentCalls = 200;
    private const int MaxKeptFrames = 10_000;
    private const string ResourceExhausted = "8";

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Pace> _feeds = [];
    private readonly Queue<HttpCall> _recentCalls = new();
    private readonly List<string> _keptFrames = [];
    private readonly List<string> _socketEnds = [];
    private readonly SortedSet<string> _throttlingHosts = [];
    private string? _keptFeed;
    private int _calls;
    private int _throttledCalls;

    /// <summary>The latest requests that have ended, oldest first and without their answers.</summary>
    public IReadOnlyList<HttpCall> RecentCalls => Locked(_recentCalls.ToList);

    /// <summary>Why each connection of the stream ended.</summary>
    public IReadOnlyList<string> SocketEnds => Locked(_socketEnds.ToList);

    public IReadOnlyList<string> KeptFrames => Locked(_keptFrames.ToList);

    /// <summary>Keeps one feed's frames from now on.</summary>
    public void Keep(string feed) => Locked(() => _keptFeed = feed);

    /// <summary>How often each of these feeds has sent, as a sentence.</summary>
    public string DescribePace(IEnumerable<string> feeds) =>
        Locked(() => string.Join(", ", feeds.Select(feed => $"{feed} sent {_feeds.GetValueOrDefault(feed)?.ToString() ?? "nothing"}"))) + ".";

    public Finding JudgeRateLimits() => Locked(() => _throttledCalls == 0
        ? Finding.Pass($"None of {Figures.Count(_calls, "request")} was turned away by a rate limit.")
        : Finding.Grade(
            _throttledCalls,
            warnAbove: 0,
            failAbove: 2,
            $"A rate limit at {string.Join(" and ", _throttlingHosts)} turned away {_throttledCalls} of {Figures.Count(_calls, "request")}.",
            "Limits count by IP address: stop other programs that use this exchange from here, wait a minute, and run this again."));

    public override void Called(HttpCall call)
    {
        capture?.Add(call);
        lock (_gate)
        {
            _calls++;
            if (call.Status == HttpStatusCode.TooManyRequests || call.GrpcStatus == ResourceExhausted)
            {
                _throttledCalls++;
                _throttlingHosts.Add(call.Url.Authority);
            }

            _recentCalls.Enqueue(call with { Response = [] });
            if (_recentCalls.Count > MaxRecentCalls)
            {
                _recentCalls.Dequeue();
            }
        }
    }

    public override void Streamed(Uri url, SocketEvent kind, byte[] text)
    {
        capture?.Add(url, kind, text);
        var feed = kind == SocketEvent.Received ? FeedOf(text) : null;
        lock (_gate)
        {
            if (kind == SocketEvent.Ended)
            {
                _socketEnds.Add(Encoding.UTF8.GetString(text));
            }
            else if (feed is not null)
            {
                Count(feed, text);
            }
        }
    }

    // Both exchanges name a frame's feed in this field.
    private static string? FeedOf(byte[] frame)
    {
        try
        {
            using var parsed = JsonDocument.Parse(JsonText.Mend(frame));
            return parsed.RootElement.Field("channel").Text();
        }
        catch (Exception unreadable) when (unreadable is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private void Count(string feed, byte[] frame)
    {
        if (_feeds.Count < MaxFeeds)
        {
            _feeds.TryAdd(feed, new Pace());
        }

        _feeds.GetValueOrDefault(feed)?.NoteFrame();
        if (feed == _keptFeed && _keptFrames.Count < MaxKeptFrames)
        {
            _keptFrames.Add(Encoding.UTF8.GetString(frame));
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_gate)
        {
            return read();
        }
    }

    private sealed class Pace
    {
        private readonly long _first = TimeProvider.System.GetTimestamp();
        private TimeSpan _last;
        private TimeSpan _longestGap;
        private int _frames;

        public void NoteFrame()
        {
            var now = TimeProvider.System.GetElapsedTime(_first);
            _longestGap = now - _last > _longestGap ? now - _last : _longestGap;
            _last = now;
            _frames++;
        }

        public override string ToString() => _frames == 1
            ? "1 frame"
            : $"{Figures.Count(_frames, "frame")} (one every {Figures.Duration(_last / (_frames - 1))}, longest gap {Figures.Duration(_longestGap)})";
    }
}
