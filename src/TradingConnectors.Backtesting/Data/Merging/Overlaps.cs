namespace TradingConnectors.Backtesting;

/// <summary>Lets one file at a time supply each kind of a market's data, so that nothing counts twice where files overlap.</summary>
internal sealed class Overlaps(TimeSpan maxSilence)
{
    private readonly (FileFeed? Feed, DateTimeOffset Time)[] _suppliers = new (FileFeed?, DateTimeOffset)[Enum.GetValues<Channel>().Length];

    public bool Accepts(FileFeed feed)
    {
        var next = feed.Current;
        ref var supplier = ref _suppliers[(int)next.Channel];
        if (supplier.Feed is not null && supplier.Feed != feed && !TakesOver(feed, supplier.Feed, next.ReceiveTime - supplier.Time))
        {
            feed.HasOverlapped = true;
            return false;
        }

        supplier = (feed, next.ReceiveTime);
        return true;
    }

    private bool TakesOver(FileFeed feed, FileFeed supplier, TimeSpan silence)
    {
        if (feed.Current is CandleEvent or FundingEvent)
        {
            return silence > TimeSpan.Zero;
        }

        if (feed.Current is BookEvent && feed.Depth > supplier.Depth)
        {
            return true;
        }

        // A file may be cut between two rows of one instant, but a copy of the finished file has nothing to add to that instant.
        if (supplier.IsFinished)
        {
            return silence > TimeSpan.Zero || !feed.HasOverlapped;
        }

        return silence > maxSilence && (feed.Current.Channel != Channel.Books || (feed.Current is BookEvent && feed.Depth == supplier.Depth));
    }
}
