namespace TradingConnectors.Workers;

/// <summary>Answers a caller's questions about the markets, other than for candles.</summary>
internal sealed class MarketQueries(Venue venue, MarketDirectory markets, RuleRefresher rules, ExchangeReads reads, DataAge ages)
{
    private const int MaxFundingRates = 100_000;

    // A listed perpetual pays many times in a page, so pages without a payment lie before its listing. One might be a halt.
    private const int MaxEmptyPages = 2;
    private static readonly TimeSpan FundingPage = TimeSpan.FromHours(400);

    /// <summary>The venue's spelling of a pair. The rules are read again if they lack it.</summary>
    /// <exception cref="ConnectorException">The venue does not list the pair.</exception>
    public async Task<string> FindPairAsync(string tradingPair, CancellationToken cancellationToken)
    {
        await rules.LookForAsync(tradingPair, cancellationToken);
        return markets.Get(tradingPair).TradingPair;
    }

    /// <exception cref="ConnectorException">The venue does not list the pair, or the interval cannot be built.</exception>
    public async Task<CandleGrid> FindCandlesAsync(string tradingPair, TimeSpan interval, CancellationToken cancellationToken)
    {
        var offered = venue.CandleIntervals;
        if (offered.Count == 0)
        {
            throw new ConnectorException($"The venue {venue.Name} has no candles.", null);
        }

        var source = CandleGrid.SourceFor(interval, offered) ?? throw new ConnectorException(
            $"The venue {venue.Name} has no {CandleGrid.Text(interval)} candles. The interval must be one of {string.Join(", ", offered.Order().Select(CandleGrid.Text))}, or a multiple of one.", null);
        return new CandleGrid(await FindPairAsync(tradingPair, cancellationToken), interval, source);
    }

    public async Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(string tradingPair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        var pair = await FindPairAsync(tradingPair, cancellationToken);
        if (SpotPairs.IsSpot(pair))
        {
            throw new ConnectorException($"{pair} is a spot market, and has no funding.", null);
        }

        // The estimate of the exchange's time may be behind its latest payment.
        var end = Times.Min(until.ToUniversalTime(), venue.ExchangeTime + TimeSpan.FromMinutes(1));
        var first = Times.Max(since.ToUniversalTime(), DateTimeOffset.UnixEpoch);
        List<HistoricalFundingRate> rates = [];
        for (var emptyPages = 0; end > first && emptyPages < MaxEmptyPages;)
        {
            var start = Times.Max(first, Times.Before(end, FundingPage));
            var page = await ReadFundingPageAsync(pair, start, end, cancellationToken);
            rates.InsertRange(0, page);
            if (rates.Count > MaxFundingRates)
            {
                throw new ConnectorException($"The range holds over 100,000 funding rates of {pair}. Ask for less at a time.", null);
            }

            emptyPages = page.Count == 0 ? emptyPages + 1 : 0;
            end = start;
        }

        return rates;
    }

    public Task<IReadOnlyList<MarketPrices>> GetAllPricesAsync(CancellationToken cancellationToken) =>
        reads.ReadAsync<IReadOnlyList<MarketPrices>>("the prices", async token => KeepFresh(await venue.GetAllPricesAsync(token)), RetryPolicy.Brief, cancellationToken);

    private async Task<List<HistoricalFundingRate>> ReadFundingPageAsync(string pair, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        var page = await reads.ReadAsync($"the funding rates of {pair}", token => venue.GetFundingRatesAsync(pair, since, until, token), RetryPolicy.Page, cancellationToken);
        return [.. page.Where(rate => rate.Timestamp >= since && rate.Timestamp < until).DistinctBy(rate => rate.Timestamp).OrderBy(rate => rate.Timestamp)];
    }

    private List<MarketPrices> KeepFresh(IReadOnlyList<MarketPrices> reported)
    {
        List<MarketPrices> fresh = [.. reported.Select(ages.Dated).Where(prices => !ages.IsStale(prices.Timestamp)).OrderBy(prices => prices.TradingPair, StringComparer.Ordinal)];
        if (fresh.Count == 0 && reported.Count > 0)
        {
            throw new InvalidOperationException($"the exchange's newest are {Decimals.Text(ages.Of(reported.Max(prices => prices.Timestamp)))} old.");
        }

        return fresh;
    }
}
