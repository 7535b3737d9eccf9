using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>Subscribes once to each pair's source candles that somebody reads, and hands the venue's reports to their feeds.</summary>
internal sealed class CandleFeeds(StateGate gate, Venue venue, VenueCalls calls, Clock clock, BackgroundWork work, ILogger logger)
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan MaxClockError = TimeSpan.FromMinutes(1);

    // Reached only through the gate.
    private readonly Dictionary<(string TradingPair, TimeSpan Source), (CandleGrid Grid, CandleFeed Feed)> _feeds = [];

    /// <summary>Call on the connector's scheduler. Readers need not wait for the subscription, because they read what it does not bring.</summary>
    public CandleFeed Open(CandleGrid grid)
    {
        var key = (grid.TradingPair, grid.Source);
        if (gate.Update(state => _feeds.TryAdd(key, (grid, new CandleFeed(state.Effects)))))
        {
            work.StartInline(() => SubscribeAsync(grid));
        }

        return gate.Read(_ => _feeds[key].Feed);
    }

    public void Report(Candle candle)
    {
        // A candle from the future would close all those before it. The clock of a stepped exchange may leap after its reports.
        var isPlausible = venue.IsSteppedByCaller || candle.OpenTime - venue.ExchangeTime <= MaxClockError;
        gate.Update(state =>
        {
            if (!_feeds.TryGetValue((candle.TradingPair, candle.Interval), out var watched))
            {
                return;
            }

            if (state.Readiness.IsStreamUp && isPlausible && candle.OpenTime == watched.Grid.SourceOpenOf(candle.OpenTime))
            {
                watched.Feed.Report(candle);
            }
            else
            {
                watched.Feed.LoseStream();
            }
        });
    }

    /// <summary>A transition: changes may have been missed on one pair, or on all.</summary>
    public void LoseStream(string? tradingPair)
    {
        foreach (var (grid, feed) in _feeds.Values)
        {
            if (tradingPair is null || tradingPair == grid.TradingPair)
            {
                feed.LoseStream();
            }
        }
    }

    /// <summary>A transition: the exchange can be reached again, so reads that were failing need not wait.</summary>
    public void RetryNow()
    {
        foreach (var (_, feed) in _feeds.Values)
        {
            feed.RetryNow();
        }
    }

    private async Task SubscribeAsync(CandleGrid grid)
    {
        for (var triesMade = 0; !await TrySubscribeAsync(grid); triesMade++)
        {
            await clock.DelayAsync(Backoff.Pause(TimeSpan.FromSeconds(1), triesMade, LongestPause), work.Token);
        }
    }

    private async Task<bool> TrySubscribeAsync(CandleGrid grid)
    {
        try
        {
            return await calls.QueryAsync(async token =>
            {
                await venue.WatchCandlesAsync(grid.TradingPair, grid.Source, token);
                return true;
            });
        }
        catch (NotSupportedException)
        {
            return true;
        }
        catch (Exception error) when (!work.Token.IsCancellationRequested)
        {
            logger.WillRetry($"subscribe to {grid}", VenueCalls.Describe(error));
            return false;
        }
    }
}
