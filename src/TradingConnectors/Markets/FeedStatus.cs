using Microsoft.Extensions.Logging;

namespace TradingConnectors;

/// <summary>Raises an event when a feed goes stale, and another when it is fresh again. Used under the gate.</summary>
internal sealed class FeedStatus(Feed feed, EventHub events, ILogger logger)
{
    public Feed Feed => feed;

    /// <summary>Whether the last event said that the feed is stale.</summary>
    public bool IsStale { get; private set; }

    public void MarkStale(string message)
    {
        if (!IsStale)
        {
            IsStale = true;
            events.Publish(new FeedChanged(feed, isStale: true, message));
            logger.FeedStale(message);
        }
    }

    public void MarkFresh()
    {
        if (IsStale)
        {
            IsStale = false;
            events.Publish(new FeedChanged(feed, isStale: false, $"The exchange is reporting {feed} again."));
        }
    }
}
