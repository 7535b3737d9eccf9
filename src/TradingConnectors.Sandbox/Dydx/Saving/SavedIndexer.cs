using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's stored tables. Books and unfilled short-term orders are not among them.</summary>
internal sealed record SavedIndexer(SavedMarket[] Markets, SavedSubaccount[] Subaccounts)
{
    public static SavedIndexer Of(IndexerTables tables) => new([.. tables.Markets.Select(SavedMarket.Of)], [.. tables.Subaccounts.Values.Select(SavedSubaccount.Of)]);

    public IndexerTables Restore(ChainNode node)
    {
        var onChain = node.GetMarkets().ToDictionary(market => market.Spec.Id.Value);
        var tables = new IndexerTables(Markets.Select(market => market.Restore(onChain[market.ClobPairId])), node.Latest);
        Array.ForEach(Subaccounts, saved => saved.Restore(tables.GetSubaccount(saved.Id)));
        return tables;
    }
}

internal sealed record SavedMarket(
    string Ticker, uint ClobPairId, Dictionary<string, Numeric> Holdings, TradeRow[] Trades, FundingRow[] Funding, PricePoint[] Prices, Dictionary<string, Candle[]> Candles)
{
    public static SavedMarket Of(IndexedMarket market) => new(
        market.Ticker,
        market.Spec.Id.Value,
        new(market.Holdings),
        [.. market.Trades],
        [.. market.Funding],
        [.. market.Prices],
        market.Candles.ToDictionary(series => series.Resolution, series => series.Current is { } current ? (Candle[])[.. series.Past, current] : []));

    public IndexedMarket Restore(MarketInfo onChain)
    {
        var market = Restore(onChain.Spec);
        market.Status = onChain.Status;
        market.OraclePrice = market.OraclePriceOf(onChain.OraclePrice);
        return market;
    }

    /// <summary>The market's history, without what the chain knows of its present.</summary>
    public IndexedMarket Restore(MarketSpec spec)
    {
        var market = new IndexedMarket(Ticker, spec) { Holdings = Holdings };
        market.Trades.AddRange(Trades);
        market.Funding.AddRange(Funding);
        market.Prices.AddRange(Prices);
        foreach (var series in market.Candles)
        {
            series.Past.AddRange(Candles[series.Resolution].SkipLast(1));
            series.Current = Candles[series.Resolution].LastOrDefault();
        }

        return market;
    }
}

internal sealed record SavedSubaccount(
    SubaccountId Id, Numeric Usdc, Numeric UnsettledFunding, long UpdatedAtHeight, OrderRow[] Orders, FillRow[] Fills, PaymentRow[] Payments, PositionRow[] Positions)
{
    public static SavedSubaccount Of(IndexedSubaccount subaccount) => new(
        subaccount.Id,
        subaccount.Usdc,
        subaccount.UnsettledFunding,
        subaccount.UpdatedAtHeight,
        [.. subaccount.Orders.Values],
        [.. subaccount.Fills],
        [.. subaccount.Payments],
        [.. subaccount.ClosedPositions, .. subaccount.OpenPositions.Values]);

    // The restart has lost the remaining amount of a short-term order that had filled in part.
    public void Restore(IndexedSubaccount subaccount) =>
        (this with { Orders = [.. Orders.Select(order => order is { Kind: OrderKind.ShortTerm, Status: OrderRow.Open } ? order with { Status = OrderRow.Canceled } : order)] }).CopyTo(subaccount);

    public void CopyTo(IndexedSubaccount subaccount)
    {
        subaccount.Usdc = Usdc;
        subaccount.UnsettledFunding = UnsettledFunding;
        subaccount.UpdatedAtHeight = UpdatedAtHeight;
        subaccount.Fills.AddRange(Fills);
        subaccount.Payments.AddRange(Payments);
        Array.ForEach(Positions, position => subaccount.Put(position));
        Array.ForEach(Orders, order => subaccount.Orders.Add(order.Id, order));
    }
}
