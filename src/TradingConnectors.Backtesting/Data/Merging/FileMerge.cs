namespace TradingConnectors.Backtesting;

/// <summary>Merges files into one stream of events: without what they repeat, and with the gaps and funding that they only imply.</summary>
internal sealed class FileMerge(TimeSpan maxSilence, ILookup<string?, RecordedGap> recordedGaps)
{
    private readonly OrderedDictionary<string, Market> _markets = [];
    private DateTimeOffset _due = DateTimeOffset.MaxValue;
    private DateTimeOffset _now;

    /// <param name="files">Sorted by their start.</param>
    /// <param name="rename">Gives the pair that a market's events get, or null if they are not wanted.</param>
    /// <param name="maxSilence">How long a market may go without a book.</param>
    public static IEnumerable<MarketEvent> Read(IReadOnlyList<MarketFile> files, Func<string, string?> rename, TimeSpan maxSilence)
    {
        var recordings = files.Select(file => file.Recording).OfType<RecordingInfo>().Distinct();
        var gaps = recordings.SelectMany(recording => recording.Gaps, (recording, gap) => (Pair: rename(recording.Rule.TradingPair), Gap: gap));
        var merge = new FileMerge(maxSilence, gaps.ToLookup(entry => entry.Pair, entry => entry.Gap, StringComparer.OrdinalIgnoreCase));
        foreach (var feed in TimeMerge.Read(files.Select(file => new FileFeed(file, rename)).ToList()))
        {
            var next = feed.Current;
            var market = merge.MarketOf(next.TradingPair);
            if (!market.Overlaps.Accepts(feed) || (next is TradeEvent trade && !market.Trades.Add(trade)))
            {
                continue;
            }

            if (next.ReceiveTime >= merge._due || next.ExchangeTime >= merge._due)
            {
                foreach (var implied in merge.TakeImplied(next))
                {
                    yield return implied;
                }
            }

            if (merge.Apply(market, feed) is { } delivered)
            {
                yield return delivered;
            }
        }
    }

    private MarketEvent? Apply(Market market, FileFeed feed)
    {
        var delivered = market.Funding.Accepts(feed) ? market.Book.Apply(feed) : null;
        _due = Times.Min(_due, market.Due);
        _now = delivered?.ReceiveTime ?? _now;
        return delivered;
    }

    private List<MarketEvent> TakeImplied(MarketEvent next)
    {
        List<MarketEvent> implied = [];
        _due = DateTimeOffset.MaxValue;
        foreach (var market in _markets.Values)
        {
            if (market.Funding.TakePayment(next, _now) is { } payment)
            {
                implied.Add(payment);
            }

            if (market.Book.TakeGap(next, _now) is { } gap)
            {
                implied.Add(gap);
            }

            _due = Times.Min(_due, market.Due);
        }

        if (implied.Count > 0)
        {
            implied = [.. implied.OrderBy(found => found.ReceiveTime)];
            _now = implied[^1].ReceiveTime;
        }

        return implied;
    }

    private Market MarketOf(string pair)
    {
        if (!_markets.TryGetValue(pair, out var market))
        {
            market = new Market(new Overlaps(maxSilence), new RecentTrades(), new BookContinuity(maxSilence, recordedGaps[pair]), new RunningFunding());
            _markets.Add(pair, market);
        }

        return market;
    }

    private sealed record Market(Overlaps Overlaps, RecentTrades Trades, BookContinuity Book, RunningFunding Funding)
    {
        public DateTimeOffset Due => Times.Min(Book.Due, Funding.Due);
    }
}
