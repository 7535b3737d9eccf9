using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Tells the connector when the stream is down, and has its subscriptions checked while it is up.</summary>
internal sealed class StreamHealth(VenueFeed feed, TopicWatch topics, AccountFeedWatch? account, Func<SupervisedSocket> socket, ExchangeClock clock)
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromSeconds(1);

    private volatile bool _isDown;

    public TopicWatch Topics => topics;

    public void MessageMissed() => feed.MessageMissed();

    public void Lost(string cause)
    {
        _isDown = true;
        feed.StreamLost($"Hyperliquid's stream is down: {cause}.");
    }

    public void Restored()
    {
        Restart();
        _isDown = false;
        feed.StreamRestored();
    }

    /// <summary>Forgets the frames that were expected so far.</summary>
    public void Restart()
    {
        topics.Restart();
        account?.Restart(clock.Now);
    }

    public async Task RunAsync(TimeProvider time, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(TickInterval, time);
        while (await timer.WaitForNextTickAsync(stop).ConfigureAwait(false))
        {
            if (_isDown)
            {
                continue;
            }

            topics.Tick();
            if (account?.StaleFeed is { } stale)
            {
                socket().Replace($"the subscription to {stale} has stopped delivering");
            }
        }
    }
}
