using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;

namespace TradingConnectors.Workers;

/// <summary>
/// Streams closed candles. Each reader pulls what it needs next from its feed, and has it read from the exchange if the feed does
/// not have it in time. So an outage, an idle market and a slow reader are all the same case, and nothing queues up.
/// </summary>
internal sealed class CandleStreams(
    StateGate gate, Venue venue, MarketQueries markets, CandleFeeds feeds, CandleHistory history, ExchangeReads reads, Waits waits, Clock clock, BackgroundWork work, ILogger logger)
{
    // Hyperliquid keeps only its newest 5,000 candles, and answers for older ones as it does for an idle market.
    private const int SourceCandlesKept = 4_900;

    /// <summary>How long the stream has to close a candle before it is read.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    // The exchange's clock need not keep pace with ours, so a wait is never worked out far ahead.
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(10);

    /// <summary>Gives the history that <paramref name="begin"/> reads, and then each candle that follows, until the connector stops.</summary>
    public async IAsyncEnumerable<Candle> WatchAsync(
        string tradingPair, TimeSpan interval, Func<CandleGrid, CancellationToken, Task<CandleHistory.Result>> begin, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        Reader? reader = null;
        while (await work.Call(NextAsync) is { } candles)
        {
            foreach (var candle in candles)
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return candle;
            }
        }

        async Task<List<Candle>?> NextAsync()
        {
            try
            {
                if (reader is not null)
                {
                    return await WaitForCandlesAsync(reader, cancellationToken);
                }

                var grid = await markets.FindCandlesAsync(tradingPair, interval, cancellationToken);
                var feed = feeds.Open(grid);
                var (past, builder) = await begin(grid, cancellationToken);
                reader = new Reader(grid, feed, builder);
                return past;
            }
            catch (Exception) when (work.Token.IsCancellationRequested)
            {
                return null;
            }
        }
    }

    // What an outage left out comes in one piece, so that the reader can tell the newest candle by having to wait after it.
    private async Task<List<Candle>> WaitForCandlesAsync(Reader reader, CancellationToken cancellationToken)
    {
        var (grid, feed, builder) = reader;
        List<Candle> closed = [];
        while (closed.Count < CandleHistory.MaxSourceCandles)
        {
            cancellationToken.ThrowIfCancellationRequested();
            work.Token.ThrowIfCancellationRequested();

            // Our clock is read first, so that a leap of both makes the wait too short and never too long.
            var now = clock.Elapsed;
            var exchangeTime = venue.ExchangeTime;
            var (known, version, newestOpen, pausedUntil) = gate.Read(_ => (feed.Find(builder.Next, grid.PageLength), feed.Version, feed.NewestOpen, feed.PausedUntil));
            exchangeTime = Times.Max(exchangeTime, newestOpen);
            if (known is not null)
            {
                RequireKept(reader, known, exchangeTime);
                closed.AddRange(builder.Add(known));
                continue;
            }

            var untilOverdue = builder.NeededUntil + (venue.IsSteppedByCaller ? TimeSpan.Zero : Grace) - exchangeTime;
            var untilRead = Clock.Max(untilOverdue, pausedUntil - now);
            if (untilRead > TimeSpan.Zero && closed.Count > 0)
            {
                break;
            }

            if (untilRead <= TimeSpan.Zero && gate.Update(_ => feed.TryBeginRead(version)))
            {
                await ReadAsync(reader, exchangeTime, cancellationToken);
            }
            else
            {
                var wait = untilRead > TimeSpan.Zero ? Clock.Max(ShortestWait, Clock.Min(untilRead, LongestWaitFor(grid))) : LongestWait;
                await clock.ByAsync(now + wait, token => waits.UntilAsync(_ => feed, _ => feed.Version != version, token), cancellationToken);
            }
        }

        return closed;
    }

    // A backtest on years of hourly candles would spend most of its time on looking every ten seconds.
    private TimeSpan LongestWaitFor(CandleGrid grid) => venue.IsSteppedByCaller ? Clock.Max(LongestWait, Clock.Min(grid.Source / 6, TimeSpan.FromHours(1))) : LongestWait;

    private async Task ReadAsync(Reader reader, DateTimeOffset exchangeTime, CancellationToken cancellationToken)
    {
        var (grid, feed, builder) = reader;
        var since = builder.Next;
        var until = Times.Min(since + grid.PageLength, grid.SourceOpenOf(exchangeTime) + grid.Source);
        CandleRange? page = null;
        try
        {
            page = await reads.ReadPageOnceAsync(token => history.ReadPageAsync(grid, since, until, token), cancellationToken);
        }
        catch (Exception error) when (!work.Token.IsCancellationRequested && !cancellationToken.IsCancellationRequested)
        {
            logger.WillRetry($"read {grid}", VenueCalls.Describe(error));
        }
        finally
        {
            gate.Update(_ => feed.EndRead(page, builder.NeededUntil, clock.Elapsed));
        }
    }

    private void RequireKept(Reader reader, CandleRange range, DateTimeOffset exchangeTime)
    {
        var (grid, _, builder) = reader;
        var mayBeDropped = !venue.IsSteppedByCaller && exchangeTime - builder.Next > grid.Source * SourceCandlesKept;
        if (mayBeDropped && !range.Candles.Any(candle => candle.OpenTime == builder.Next))
        {
            throw new ConnectorException($"The reader of {grid} is too far behind: the exchange does not have those from {builder.Next:O} any more.", null);
        }
    }

    private sealed record Reader(CandleGrid Grid, CandleFeed Feed, CandleBuilder Builder);
}
