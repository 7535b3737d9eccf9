namespace TradingConnectors.State;

/// <summary>Raises an event when a feed goes stale, and another when it is fresh again.</summary>
internal sealed class FeedStatus(Feed feed, EventSequence events)
{
    public Feed Feed => feed;

    /// <summary>Whether the last event said that the feed is stale.</summary>
    public bool IsStale { get; private set; }

    public void MarkStale(string message)
    {
        if (!IsStale)
        {
            IsStale = true;
            events.Raise(new FeedChanged(feed, isStale: true, message));
        }
    }

    public void MarkFresh()
    {
        if (IsStale)
        {
            IsStale = false;
            events.Raise(new FeedChanged(feed, isStale: false, $"The exchange is reporting {feed} again."));
        }
    }
}
