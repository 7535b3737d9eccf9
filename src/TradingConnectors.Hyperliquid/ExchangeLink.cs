using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>What a session has of the exchange with or without an account: the ways to reach it, its clock and its markets.</summary>
internal sealed class ExchangeLink
{
    // The extra second covers the time that a request takes to arrive and be counted.
    private static readonly TimeSpan LimitPeriod = TimeSpan.FromSeconds(61);

    public ExchangeLink(VenueSettings settings, VenueFeed feed, Func<SupervisedSocket> socket, ILogger logger)
    {
        var time = settings.TimeProvider;
        Limiter = settings.RequestWeightPerMinute is { } weight ? new RateLimiter(weight, LimitPeriod, time) { Waited = feed.RateLimitWaited } : null;
        Attempts = new Attempts(settings.RequestLifetime / 3, time);
        BriefWait = settings.RequestLifetime / 10;
        Rest = new RestClient(settings.Url, Limiter) { Patience = Attempts, Spare = Limiter is null ? null : new SpareWeight(Limiter, LimitPeriod, time) };
        Clock = new ExchangeClock(Rest, time, logger) { LongestWait = BriefWait };
        Delay = new StreamDelay(Clock);
        Topics = new TopicWatch(settings.Socket, socket, logger);
        Posts = new SocketPosts(socket, Limiter, time);

        // The connector concludes nothing from what these lists lack: it looks a missing order up, and compares positions.
        Gaps = Gaps.LoggedTo(logger, new Outages(time, logger));
        Markets = new MarketDirectory(Rest, new DexDirectory(Rest, settings.BuilderDexes), new MarketNames(), Gaps) { Changed = feed.MarketsChanged };
    }

    public RateLimiter? Limiter { get; }

    public Attempts Attempts { get; }

    /// <summary>How long a read may hold up an order.</summary>
    public TimeSpan BriefWait { get; }

    public RestClient Rest { get; }

    public ExchangeClock Clock { get; }

    public StreamDelay Delay { get; }

    public TopicWatch Topics { get; }

    public SocketPosts Posts { get; }

    public Gaps Gaps { get; }

    public MarketDirectory Markets { get; }
}
