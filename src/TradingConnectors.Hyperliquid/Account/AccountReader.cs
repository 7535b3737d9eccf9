using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Answers the connector's questions about the whole account, which on this exchange each take several queries.</summary>
internal sealed class AccountReader(OrderQueries orders, FillQueries fills, TwapQueries twaps, DexDirectory dexes, DexSurvey survey, AccountFeedWatch watch, Gaps gaps)
{
    private const string SlicesPart = "the fills of the account's TWAPs";

    private bool _hasReadFills;

    public Task<OrderReport?> FindAsync(SentOrder order, CancellationToken cancellationToken) =>
        order.Order.Twap is null ? orders.FindAsync(order, cancellationToken) : twaps.FindAsync(order, gaps, cancellationToken);

    public async Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken)
    {
        var live = await LiveTwapsAsync(cancellationToken).ConfigureAwait(false);
        await survey.StepAsync(gaps, cancellationToken).ConfigureAwait(false);
        return [.. await orders.ListAsync(dexes.Followed, gaps, cancellationToken).ConfigureAwait(false), .. live];
    }

    public async Task<IReadOnlyList<FillReport>> GetFillsAsync(long since, CancellationToken cancellationToken)
    {
        var ofOrders = await fills.OfOrdersAsync(since, gaps, cancellationToken).ConfigureAwait(false);
        var ofTwaps = await SlicesAsync(since, cancellationToken).ConfigureAwait(false);
        if (ofOrders.FindLast(fill => !OrderIds.IsTwap(fill.ExchangeOrderId)) is { } newest)
        {
            watch.ExpectFill(newest.Timestamp.ToUnixTimeMilliseconds());
        }

        _hasReadFills = true;

        // Should a slice be in both lists, the copy that names its TWAP counts.
        return FillQueries.InOrder([.. ofTwaps, .. ofOrders]);
    }

    public async Task<IReadOnlyList<FundingReport>> GetFundingAsync(long since, CancellationToken cancellationToken) =>
        await fills.FundingAsync(since, gaps, cancellationToken).ConfigureAwait(false);

    private async Task<List<FillReport>> SlicesAsync(long since, CancellationToken cancellationToken)
    {
        List<FillReport> slices = [];
        if (twaps.MayHaveTradedSince(since))
        {
            // The connector will not ask for these times again, so the slices may be left out only while no TWAP is known.
            await (twaps.HasSeenOneSince(since) ? Gaps.Forbidden : gaps)
                .TryAsync(SlicesPart, "userTwapSliceFillsByTime", async () => slices = await fills.OfTwapsAsync(since, gaps, cancellationToken).ConfigureAwait(false))
                .ConfigureAwait(false);
        }

        return slices;
    }

    private async Task<IEnumerable<OrderReport>> LiveTwapsAsync(CancellationToken cancellationToken)
    {
        List<TwapRow> history = [];
        await gaps.TryAsync("the account's TWAPs", "twapHistory", async () => history = await twaps.ReadAsync(gaps, cancellationToken).ConfigureAwait(false)).ConfigureAwait(false);
        var live = history.FindAll(twap => !twap.HasEnded);
        live.ForEach(twap => dexes.FollowMarket(twap.Terms.TradingPair));
        if (_hasReadFills)
        {
            return live.Select(twap => twap.Report);
        }

        // A history's row keeps the size that had executed when it was written. From the first read of fills on, the connector counts by itself.
        var slices = new Lazy<Task<List<FillReport>>>(() => NewestSlicesAsync(cancellationToken));
        return await Task.WhenAll(live.Select(async twap =>
        {
            var executed = twap.AwaitsTrigger ? 0 : await ExecutedAsync(twap, slices, cancellationToken).ConfigureAwait(false);
            return twap.Report with { RemainingAmount = Math.Max(0, twap.Terms.Amount - executed) };
        })).ConfigureAwait(false);
    }

    // Reading every slice of a long TWAP takes minutes of the rate limit, so without the stream the newest have to do.
    private async Task<decimal> ExecutedAsync(TwapRow twap, Lazy<Task<List<FillReport>>> slices, CancellationToken cancellationToken)
    {
        var running = await twaps.Running.ReadAsync(MarketNames.DexOf(twap.Terms.TradingPair), cancellationToken).ConfigureAwait(false);
        return running is not null && running.TryGetValue(twap.Id, out var executed)
            ? executed
            : (await slices.Value.ConfigureAwait(false)).Where(slice => slice.ExchangeOrderId == twap.Report.ExchangeOrderId).Sum(slice => slice.Amount);
    }

    private async Task<List<FillReport>> NewestSlicesAsync(CancellationToken cancellationToken)
    {
        List<FillReport> slices = [];
        await gaps.TryAsync(SlicesPart, "userTwapSliceFills", async () => (slices, _) = await fills.NewestSlicesAsync(gaps, cancellationToken).ConfigureAwait(false)).ConfigureAwait(false);
        return slices;
    }
}
