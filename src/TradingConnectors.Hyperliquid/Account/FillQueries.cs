using System.Text.Json;
using Microsoft.Extensions.Logging;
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

    private PagedHistory<FundingReport> Payments => field ??= History("userFunding", FundingPageRows, _translator.Funding);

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
        var answer = await rest.FetchAsync(new InfoRequest("userTwapSliceFills") { User = user }, cancellationToken).ConfigureAwait(false);
        await markets.LearnSpotAsync(answer, cancellationToken).ConfigureAwait(false);
        var slices = answer.Read(rows => gaps.ReadRows(rows, (row, _) => _translator.Slice(row)));
        var recent = slices.FindAll(slice => slice.Timestamp.ToUnixTimeMilliseconds() >= since);

        // The documented query gives only the newest rows, so the undocumented one serves where those do not reach back.
        if (answer.Root.GetArrayLength() >= FillPageRows && recent.Count == slices.Count)
        {
            var (older, _) = await Slices.ReadAsync(since, gaps, cancellationToken).ConfigureAwait(false);
            recent.AddRange(older);
        }

        recent.ForEach(slice => markets.Dexes.FollowMarket(slice.TradingPair));
        return InOrder(recent);
    }

    public async Task<List<FundingReport>> FundingAsync(long since, Gaps gaps, CancellationToken cancellationToken)
    {
        var (payments, _) = await Payments.ReadAsync(since, gaps, cancellationToken).ConfigureAwait(false);
        return [.. payments.Distinct()];
    }

    /// <summary>Sorts fills by time, and keeps the first copy of each.</summary>
    public static List<FillReport> InOrder(IEnumerable<FillReport> fills) => [.. fills.DistinctBy(fill => fill.TradeId).OrderBy(fill => fill.Timestamp)];

    private PagedHistory<T> History<T>(string type, int pageRows, Func<JsonElement, T?> translate)
        where T : class => new(rest, markets, new InfoRequest(type) { User = user }, pageRows, translate);
}
