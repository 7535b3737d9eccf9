using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Answers the connector's questions about the whole account, which on this exchange each take several queries.</summary>
internal sealed class AccountReader(OrderQueries orders, FillQueries fills, TwapQueries twaps, DexDirectory dexes, DexSurvey survey, AccountFeedWatch watch, Gaps gaps)
{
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
        var ofTwaps = twaps.MayHaveTradedSince(since) ? await fills.OfTwapsAsync(since, gaps, cancellationToken).ConfigureAwait(false) : [];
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

    private async Task<IEnumerable<OrderReport>> LiveTwapsAsync(CancellationToken cancellationToken)
    {
        var live = (await twaps.ReadAsync(gaps, cancellationToken).ConfigureAwait(false)).FindAll(twap => !twap.HasEnded);
        live.ForEach(twap => dexes.FollowMarket(twap.Terms.TradingPair));
        if (live.Count == 0 || _hasReadFills)
        {
            return live.Select(twap => twap.Report);
        }

        // A history's row keeps the size that had executed when it was written. From the first read of fills on, the connector counts by itself.
        var slices = await fills.OfTwapsAsync(live.Min(twap => twap.StartedAt), gaps, cancellationToken).ConfigureAwait(false);
        var executed = slices.ToLookup(slice => slice.ExchangeOrderId, slice => slice.Amount);
        return live.Select(twap => twap.Report with { RemainingAmount = Math.Max(0, twap.Terms.Amount - executed[twap.Report.ExchangeOrderId].Sum()) });
    }
}
