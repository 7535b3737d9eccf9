using System.Text.Json;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads a market's past candles and funding rates. A row that cannot be read fails the query, because a missing one has a meaning.</summary>
internal sealed class MarketHistory(RestClient rest, ExchangeClock clock)
{
    // The server that gives the candles need not be the one that gave the time, and may be some blocks behind it.
    private static readonly TimeSpan ServerLag = TimeSpan.FromSeconds(2);

    public async Task<CandlePage> GetCandlesAsync(CandleSource source, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        // An answer carries no time, and the estimate of the clock runs on while a server stands still. So the server is asked, and first.
        var status = new InfoRequest("exchangeStatus") { Priority = RequestPriority.Background, UsesSpareWeight = true };
        var exchangeTime = await rest.QueryAsync(status, TimeOf, cancellationToken).ConfigureAwait(false);

        // Both bounds are included, so this also brings the candle that opens at the end, which shows that the one before it is final.
        var request = new InfoRequest("candleSnapshot")
        {
            Req = new CandleRequest(source.Coin, source.IntervalName, Milliseconds(since), Milliseconds(until)),
            UsesSpareWeight = true,
            ExpectedRows = CountPeriods(since, until, source.Interval),
        };
        var candles = await rest.QueryAsync(request, rows => Candles(rows, source), cancellationToken).ConfigureAwait(false);
        return new CandlePage
        {
            Candles = candles.FindAll(candle => candle.OpenTime >= since && candle.OpenTime < until),
            CompleteUpTo = candles.Select(candle => candle.OpenTime).Append(exchangeTime - ServerLag).Max(),
        };
    }

    /// <summary>Reads at most 400 hours, which fit in one answer.</summary>
    public async Task<IReadOnlyList<HistoricalFundingRate>> GetFundingRatesAsync(Market market, DateTimeOffset since, DateTimeOffset until, CancellationToken cancellationToken)
    {
        var request = new InfoRequest("fundingHistory")
        {
            Coin = market.Coin,
            StartTime = Milliseconds(since),
            EndTime = Milliseconds(until),
            UsesSpareWeight = true,
            ExpectedRows = CountPeriods(since, until, MarketTranslator.FundingPeriod),
        };
        var rates = await rest.QueryAsync(request, rows => rows.Rows().Select(row => MarketTranslator.FundingRate(row, market, clock.Present)).ToList(), cancellationToken)
            .ConfigureAwait(false);
        return [.. rates.Where(rate => rate.Timestamp >= since && rate.Timestamp < until).DistinctBy(rate => rate.Timestamp).OrderBy(rate => rate.Timestamp)];
    }

    // The exchange refuses a negative time.
    private static long Milliseconds(DateTimeOffset time) => Math.Max(0, time.ToUnixTimeMilliseconds());

    private int CountPeriods(DateTimeOffset since, DateTimeOffset until, TimeSpan period) =>
        (int)Math.Max(0, (Math.Min(Milliseconds(until), clock.Now) - Milliseconds(since)) / period.TotalMilliseconds);

    private DateTimeOffset TimeOf(JsonElement status) => Plausible.Time(status.Read(WireJson.Default.WireExchangeStatus).Time, clock.Present);

    private List<Candle> Candles(JsonElement rows, CandleSource source)
    {
        var candles = rows.Rows().Select(row => source.Translate(row, clock.Present)).ToList();
        return candles.Zip(candles.Skip(1)).All(pair => pair.First.OpenTime < pair.Second.OpenTime) ? candles : throw new JsonException("The candles are not in order.");
    }
}
