namespace TradingConnectors.Backtesting;

/// <summary>Merges feeds by receive time. A feed is open only from its first event to its last.</summary>
internal static class TimeMerge
{
    /// <summary>Yields the feed whose <see cref="Feed.Current"/> comes next. Feeds must be sorted by start, and the earlier wins a tie.</summary>
    public static IEnumerable<TFeed> Read<TFeed>(IReadOnlyList<TFeed> feeds)
        where TFeed : Feed
    {
        var open = new PriorityQueue<int, (long Time, int Index)>();
        var opened = 0;
        try
        {
            while (opened < feeds.Count || open.Count > 0)
            {
                if (opened < feeds.Count && (!open.TryPeek(out _, out var next) || feeds[opened].Start.UtcTicks <= next.Time))
                {
                    Open(feeds[opened], opened, open);
                    opened++;
                    continue;
                }

                var index = open.Peek();
                var feed = feeds[index];
                yield return feed;
                if (feed.MoveNext())
                {
                    open.DequeueEnqueue(index, (feed.Current.ReceiveTime.UtcTicks, index));
                }
                else
                {
                    open.Dequeue();
                }
            }
        }
        finally
        {
            foreach (var feed in feeds)
            {
                feed.Dispose();
            }
        }
    }

    private static void Open(Feed feed, int index, PriorityQueue<int, (long, int)> open)
    {
        if (open.Count == DataLimits.OpenFiles)
        {
            throw new MarketDataException(feed.Name, FormattableString.Invariant($"more than {DataLimits.OpenFiles} files cover the same time, which is the limit; select fewer markets"));
        }

        if (feed.MoveNext())
        {
            open.Enqueue(index, (feed.Current.ReceiveTime.UtcTicks, index));
        }
    }
}
