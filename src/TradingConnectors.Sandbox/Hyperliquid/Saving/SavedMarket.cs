namespace TradingConnectors.Sandbox.Hyperliquid;

internal sealed record SavedMarket(
    uint Asset, decimal Mark, decimal OpenInterest, decimal PremiumSum, int PremiumSamples, FundingRow[] Funding, SavedTrade[] Trades, Dictionary<string, Candle[]> Candles)
{
    public bool IsDelisted { get; init; }

    public decimal? FixedFundingRate { get; init; }

    public static SavedMarket Of(Market market) => new(
        market.Asset,
        market.Mark,
        market.OpenInterest,
        market.Funding.PremiumSum,
        market.Funding.Samples,
        [.. market.Funding.Past],
        [.. market.Tape.Recent.Select(SavedTrade.Of)],
        Tape.Intervals.ToDictionary(interval => interval, interval => Copy(market.Tape.Candles(interval))))
    {
        IsDelisted = market.IsDelisted,
        FixedFundingRate = market.Funding.Fixed,
    };

    public void Restore(Listing listing)
    {
        var market = listing.FindAsset(Asset)!;
        market.Mark = Mark;
        market.IsDelisted = IsDelisted;
        market.Funding.Fixed = FixedFundingRate;
        market.OpenInterest = OpenInterest;
        market.Funding.PremiumSum = PremiumSum;
        market.Funding.Samples = PremiumSamples;
        market.Funding.Past.AddRange(Funding);
        market.Tape.Recent.AddRange(Trades.Select(trade => trade.Restore(market)));
        foreach (var (interval, candles) in Candles)
        {
            market.Tape.Candles(interval).AddRange(candles);
        }
    }

    // Only the last candle can still change.
    private static Candle[] Copy(History<Candle> candles) => candles.Last is { } last ? [.. candles.SkipLast(1), last with { }] : [];
}

internal sealed record SavedTrade(bool TakerBuys, decimal Price, decimal Size, long Time, string Hash, ulong Id, string Buyer, string Seller)
{
    public static SavedTrade Of(Trade trade) => new(trade.TakerBuys, trade.Price, trade.Size, trade.Time, trade.Hash, trade.Id, trade.Buyer, trade.Seller);

    public Trade Restore(Market market) => new(market, TakerBuys, Price, Size, Time, Hash, Id, Buyer, Seller);
}
