using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>
/// Tells a quiet market from a subscription that has died, which look the same on the stream, by comparing what has had no
/// update with the indexer's own answer. Calls must not overlap.
/// </summary>
/// <remarks>To get a fresh connection, it calls <paramref name="replaceSocketFor"/> with the key of the silent subscription.</remarks>
internal sealed class SilenceWatch(VenueSettings settings, IndexerClient indexer, MarketQueries marketQueries, StreamStatus status, ILogger logger, MarketFrames frames, Action<string> replaceSocketFor)
{
    public static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    // However many pairs are quiet, this takes a fifth of the indexer's allowance at most.
    private const int ChecksPerRound = 2;

    // Deeper down, a book that is kept from updates may lack levels that its snapshot left out.
    private const int ComparedLevels = 5;

    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(3);

    private readonly Dictionary<string, Feed> _feeds = [];

    private TimeProvider Time => settings.TimeProvider;

    public async Task CheckAsync(CancellationToken cancellationToken)
    {
        var quiet = new List<Feed>();
        foreach (var (ticker, updates) in status.Lag is null ? frames.CountUpdates() : [])
        {
            var key = Subscriptions.MarketKey(ticker);
            if (!_feeds.TryGetValue(key, out var feed) || feed.Updates != updates)
            {
                _feeds[key] = new Feed(ticker, updates) { CheckedAt = Time.GetTimestamp() };
            }
            else if (feed.Differs)
            {
                // A whole round has passed, so the update that would explain the difference is not just on its way.
                Renew(key, feed);
            }
            else if (Time.GetElapsedTime(feed.CheckedAt) >= Quiet)
            {
                quiet.Add(feed);
            }
        }

        await Task.WhenAll(quiet.OrderBy(feed => feed.CheckedAt).Take(ChecksPerRound).Select(feed => CompareAsync(feed, cancellationToken))).ConfigureAwait(false);
    }

    private static bool Agree(OrderBook ours, OrderBook theirs) =>
        ours.Bids.Take(ComparedLevels).SequenceEqual(theirs.Bids.Take(ComparedLevels)) && ours.Asks.Take(ComparedLevels).SequenceEqual(theirs.Asks.Take(ComparedLevels));

    private void Renew(string key, Feed feed)
    {
        logger.FeedSilent(key);
        if (feed.WasRenewed)
        {
            replaceSocketFor(key);
        }

        frames.Withdraw(feed.Ticker);
        (feed.Differs, feed.WasRenewed, feed.CheckedAt) = (false, true, Time.GetTimestamp());
    }

    private async Task CompareAsync(Feed feed, CancellationToken cancellationToken)
    {
        feed.CheckedAt = Time.GetTimestamp();
        if (feed.Ticker is { } ticker)
        {
            var theirs = new UncrossedBook(ticker, logger);
            theirs.Apply(await indexer.GetBookAsync(ticker, RequestPriority.Background, cancellationToken).ConfigureAwait(false));
            feed.Differs = frames.FindBook(ticker) is { } ours && !Agree(ours, theirs.Snapshot(ours.Timestamp));
        }
        else
        {
            var list = await indexer.GetMarketsAsync(RequestPriority.Background, cancellationToken).ConfigureAwait(false);
            feed.Differs = frames.NeededPrices().Exists(ours => marketQueries.OraclePriceIn(list, ours.Ticker) is { } theirs && theirs != ours.OraclePrice);
        }
    }

    /// <summary>A pair's book, or the prices if there is no pair, since its last update.</summary>
    private sealed class Feed(string? ticker, long updates)
    {
        public string? Ticker => ticker;

        public long Updates => updates;

        public long CheckedAt { get; set; }

        public bool Differs { get; set; }

        public bool WasRenewed { get; set; }
    }
}
