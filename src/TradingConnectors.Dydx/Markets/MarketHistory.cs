using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>Reads a market's candles and past funding rates.</summary>
internal sealed class MarketHistory(IndexerClient indexer, ChainClock clock, TimeSpan indexerLag)
{
    // Enough for the connector's longest range on a private chain that pays funding every minute.
    private const int MaxFundingPages = 30;

    // A wrong candle is never corrected, while a late one costs little, so a replica is given more time than for an order's end.
    private readonly TimeSpan _replicaLag = indexerLag + TimeSpan.FromSeconds(10);

    /// <summary>
    /// The indexer opens a candle with the first block of each interval, trades or not, and stores a block all at once. So the
    /// newest candle of an answer proves the earlier ones final, however far behind the replica or the cache that gave it.
    /// </summary>
    public async Task<CandlePage> GetCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        var page = await ReadCandlesAsync(tradingPair, interval, since, until, cancellationToken).ConfigureAwait(false);
        if (page.CompleteUpTo >= until || page.CompleteUpTo >= CandleTranslator.StartOf(clock.Now - _replicaLag, interval))
        {
            return page;
        }

        // The market had not traded yet, the chain halted, or the indexer is behind. Only a height that was read first can tell which.
        var indexed = await indexer.GetHeightAsync(RequestPriority.Background, cancellationToken).ConfigureAwait(false);
        page = await ReadCandlesAsync(tradingPair, interval, since, until, cancellationToken).ConfigureAwait(false);
        var isLater = Plausible.IsTime(indexed.Time, clock.Present) && indexed.Time - page.CompleteUpTo > _replicaLag;
        return isLater ? page with { CompleteUpTo = indexed.Time - _replicaLag } : page;
    }

    /// <summary>The indexer has no lower bound for these, so this walks back from the end of the range.</summary>
    public async Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        var found = new List<WireFundingRate>();
        var upTo = until;

        // One row more than the range can hold shows that the first page is the last.
        var limit = (int)Math.Clamp(((until - since) / ChainRules.FundingPeriod) + 3, 1, IndexerClient.PageSize);
        for (var page = 1; page <= MaxFundingPages; page++)
        {
            var rows = (await indexer.GetFundingRatesAsync(tradingPair, upTo, limit, cancellationToken).ConfigureAwait(false)).HistoricalFunding;
            found.AddRange(rows.Where(row => row.EffectiveAt >= since && row.EffectiveAt < until));
            if (rows.Length < limit || rows.Any(row => row.EffectiveAt <= since))
            {
                return [.. found.DistinctBy(row => row.EffectiveAt).OrderBy(row => row.EffectiveAt).Select(row => PriceTranslator.FundingRate(tradingPair, row))];
            }

            upTo = rows.Min(row => row.EffectiveAt).AddMilliseconds(-1);
            limit = IndexerClient.PageSize;
        }

        throw new HttpRequestException($"The indexer's funding rates run to more than {MaxFundingPages} pages.");
    }

    // It asks for one candle beyond the range, as the proof for the last one within it.
    private async Task<CandlePage> ReadCandlesAsync(string tradingPair, TimeSpan interval, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        var answer = await indexer.GetCandlesAsync(tradingPair, CandleTranslator.ResolutionOf(interval), since, until + interval, cancellationToken).ConfigureAwait(false);
        var candles = answer.Candles.Select(row => Translate(row, tradingPair, interval)).OrderBy(candle => candle.OpenTime).ToList();
        return new CandlePage
        {
            Candles = candles.FindAll(candle => candle.OpenTime >= since && candle.OpenTime < until),
            CompleteUpTo = candles.Count > 0 ? candles[^1].OpenTime : DateTimeOffset.UnixEpoch,
        };
    }

    private Candle Translate(WireCandle row, string tradingPair, TimeSpan interval)
    {
        try
        {
            var candle = CandleTranslator.Translate(row, clock.Present);
            return candle.TradingPair == tradingPair && candle.Interval == interval ? candle : throw new JsonException("A candle is of another market or resolution.");
        }
        catch (JsonException exception)
        {
            throw new HttpRequestException($"The indexer's answer to the candles request could not be read: {exception.Message}", exception);
        }
    }
}
