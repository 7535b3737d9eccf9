namespace TradingConnectors.Workers;

/// <summary>Reads past candles in pages. It goes from the newest to the oldest, so that it can stop where the market's history does.</summary>
internal sealed class CandleHistory(Venue venue, ExchangeReads reads)
{
    /// <summary>The most source candles that one call may span.</summary>
    public const int MaxSourceCandles = 100_000;

    // An idle market and the end of its history look the same: no candles. A silence this long is taken for the end.
    private const int MaxSilentPages = 4;
    private const int MaxIncompletePages = 4;
    private static readonly TimeSpan MaxSilence = TimeSpan.FromDays(30);

    /// <summary>Reads the latest closed candles, so many of them.</summary>
    public Task<Result> ReadLastAsync(CandleGrid grid, int count, RetryPolicy retries, CancellationToken cancellationToken)
    {
        RequireBounded(grid, (double)count * grid.Interval.Ticks / grid.Source.Ticks);
        var length = TimeSpan.FromTicks(Math.Min(count, TimeSpan.MaxValue.Ticks / grid.Interval.Ticks) * grid.Interval.Ticks);
        return ReadAsync(grid, complete => grid.OpenOf(Times.Before(grid.OpenOf(complete), length)), DateTimeOffset.MinValue, DateTimeOffset.MaxValue, retries, cancellationToken);
    }

    /// <summary>Reads the closed candles that open at or after one time and before another.</summary>
    public Task<Result> ReadRangeAsync(CandleGrid grid, DateTimeOffset since, DateTimeOffset until, RetryPolicy retries, CancellationToken cancellationToken)
    {
        var now = venue.ExchangeTime;
        var end = until > now ? DateTimeOffset.MaxValue : grid.FirstOpenFrom(until);
        var start = grid.FirstOpenFrom(Times.Min(since, now));
        RequireBounded(grid, (Times.Min(end, now) - start) / grid.Source);
        return ReadAsync(grid, complete => Times.Min(start, grid.OpenOf(complete)), since, end, retries, cancellationToken);
    }

    /// <summary>Reads one page. The range ends early if the exchange does not have all of it yet.</summary>
    public async Task<CandleRange> ReadPageAsync(CandleGrid grid, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        var page = await venue.GetCandlesAsync(grid.TradingPair, grid.Source, since, until, cancellationToken);
        if (page.Candles.FirstOrDefault(candle => candle.Interval != grid.Source || candle.OpenTime != grid.SourceOpenOf(candle.OpenTime)) is { } odd)
        {
            // Leaving it out would pass its interval off as one without trades.
            throw new InvalidOperationException($"the venue gave a candle of {CandleGrid.Text(odd.Interval)} that opens at {odd.OpenTime:O}, which is not one of those asked for.");
        }

        var complete = Times.Min(until, grid.SourceOpenOf(page.CompleteUpTo));
        var final = page.Candles.Where(candle => candle.OpenTime >= since && candle.OpenTime < complete);
        return new CandleRange(since, complete, [.. final.OrderBy(candle => candle.OpenTime)]);
    }

    private static void RequireBounded(CandleGrid grid, double sourceCandles)
    {
        if (sourceCandles > MaxSourceCandles)
        {
            var needed = Decimals.Text((decimal)Math.Ceiling(sourceCandles));
            throw new ArgumentException($"That takes {needed} of the exchange's {CandleGrid.Text(grid.Source)} candles, and one call reads at most 100,000. Ask for less at a time.");
        }
    }

    // Where to start depends on how far the exchange's candles are complete, which only its answer says.
    private async Task<Result> ReadAsync(
        CandleGrid grid, Func<DateTimeOffset, DateTimeOffset> startFor, DateTimeOffset firstWanted, DateTimeOffset end, RetryPolicy retries, CancellationToken cancellationToken)
    {
        var maxSilence = Clock.Min(grid.PageLength * MaxSilentPages, MaxSilence);
        var complete = Times.Min(end, grid.SourceOpenOf(venue.ExchangeTime) + grid.Source);
        var readBackTo = complete;
        var incompletePages = 0;
        List<Candle> candles = [];

        // A candle at or before the start is needed, because its close fills the idle intervals that follow it.
        while (readBackTo > DateTimeOffset.UnixEpoch && !(Oldest() <= startFor(complete)) && (Oldest() ?? complete) - readBackTo < maxSilence)
        {
            var (since, until) = (Times.Before(readBackTo, grid.PageLength), readBackTo);
            var page = await reads.ReadAsync(grid.ToString(), token => ReadPageAsync(grid, since, until, token), retries, cancellationToken);
            if (page.Until < until)
            {
                // What newer pages held would leave a hole after this one.
                complete = page.Until;
                candles.Clear();
                incompletePages++;
            }

            if (incompletePages > MaxIncompletePages)
            {
                throw new ConnectorException($"Could not read {grid}: the venue says of page after page that it is incomplete.", null);
            }

            candles.InsertRange(0, page.Candles);
            readBackTo = Times.Min(since, complete);
        }

        var start = startFor(complete);
        var builder = new CandleBuilder(grid, start, candles.FindLast(candle => candle.OpenTime < start)?.Close, firstWanted);
        return new Result(builder.Add(new CandleRange(start, complete, candles)), builder);

        DateTimeOffset? Oldest() => candles.Count > 0 ? candles[0].OpenTime : null;
    }

    /// <summary>The closed candles, and the builder that a stream goes on with.</summary>
    public sealed record Result(List<Candle> Candles, CandleBuilder Builder);
}
