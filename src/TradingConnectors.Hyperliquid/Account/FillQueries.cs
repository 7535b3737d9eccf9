using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Reads an account's fills, TWAP slices and funding payments, on every dex at once. Times are Unix milliseconds.</summary>
internal sealed class FillQueries(RestClient rest, MarketDirectory markets, TriggerIds triggers, ExchangeClock clock, string user, ILogger logger)
{
    private const int FillsKeptByExchange = 10_000;
    private const int FillPageRows = 2000;
    private const int FundingPageRows = 500;

    private readonly FillTranslator _translator = new(user, markets.Names, () => clock.Present);

    private PagedHistory<FillReport> OrderFills => field ??= History("userFillsByTime", FillPageRows, _translator.Fill);

    private PagedHistory<FillReport> Slices => field ??= History("userTwapSliceFillsByTime", FillPageRows, _translator.Slice);

    private PagedHistory<FundingReport> Payments => field ??= History("userFunding", FundingPageRows, Payment);

    /// <summary>Every fill from a time onwards, oldest first. The exchange leaves TWAP slices out.</summary>
    public async Task<List<FillReport>> OfOrdersAsync(long since, Gaps gaps, CancellationToken cancellationToken)
    {
        var (fills, rows) = await OrderFills.ReadAsync(since, gaps, cancellationToken).ConfigureAwait(false);
        if (rows >= FillsKeptByExchange)
        {
            logger.FillHistoryExhausted(FillsKeptByExchange);
        }

        return InOrder(fills.Select(triggers.Resolve));
    }

    /// <summary>Every fill of a TWAP from a time onwards, oldest first.</summary>
    public async Task<List<FillReport>> OfTwapsAsync(long since, Gaps gaps, CancellationToken cancellationToken)
    {
        try
        {
            // This query costs only the rows that are wanted, and the other up to 2,000 whatever their age.
            return InOrder((await Slices.ReadAsync(since, gaps, cancellationToken).ConfigureAwait(false)).Items);
        }
        catch (HttpRequestException)
        {
            var (slices, isFull) = await NewestSlicesAsync(gaps, cancellationToken).ConfigureAwait(false);
            var recent = slices.FindAll(slice => slice.Timestamp.ToUnixTimeMilliseconds() >= since);
            if (isFull && recent.Count == slices.Count)
            {
                throw;
            }

            recent.ForEach(slice => markets.Dexes.FollowMarket(slice.TradingPair));
            return InOrder(recent);
        }
    }

    /// <summary>The one page of TWAP fills that the documented query gives, and whether there may be older ones.</summary>
    public async Task<(List<FillReport> Slices, bool IsFull)> NewestSlicesAsync(Gaps gaps, CancellationToken cancellationToken)
    {
        var answer = await rest.FetchAsync(new InfoRequest("userTwapSliceFills") { User = user }, cancellationToken).ConfigureAwait(false);
        await markets.LearnSpotAsync(answer, cancellationToken).ConfigureAwait(false);
        return (answer.Read(rows => gaps.ReadRows(rows, (row, _) => _translator.Slice(row))), answer.Root.GetArrayLength() >= FillPageRows);
    }

    public async Task<List<FundingReport>> FundingAsync(long since, Gaps gaps, CancellationToken cancellationToken)
    {
        var (payments, _) = await Payments.ReadAsync(since, gaps, cancellationToken).ConfigureAwait(false);
        return [.. payments.Distinct()];
    }

    /// <summary>Sorts fills by time, and keeps the first copy of each.</summary>
    public static List<FillReport> InOrder(IEnumerable<FillReport> fills) => [.. fills.DistinctBy(fill => fill.TradeId).OrderBy(fill => fill.Timestamp)];

    // A row that is skipped may never be asked for again, but a read that fails is repeated from the same time.
    private FundingReport? Payment(JsonElement row)
    {
        var dex = MarketNames.DexOf(row.Field("delta").Field("coin").Text() ?? "");
        return markets.Names.CollateralOf(dex) is null && markets.FaultOf(dex) is { } fault
            ? throw new HttpRequestException($"A payment on the dex {dex} has to wait until its markets can be read. {fault}")
            : _translator.Funding(row);
    }

    private PagedHistory<T> History<T>(string type, int pageRows, Func<JsonElement, T?> translate)
        where T : class => new(rest, markets, new InfoRequest(type) { User = user }, pageRows, translate);
}
