using System.Collections.Immutable;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>The engine's books and prices in a connector's terms. They have the time of the last block, so that those of a halted chain show their age.</summary>
internal sealed class MarketView(MatchingEngine engine, ChainClock clock)
{
    public OrderBook GetOrderBook(LocalMarket market, int depth) => new()
    {
        TradingPair = market.Pair,
        Bids = GetLevels(market, OrderSide.Buy, depth),
        Asks = GetLevels(market, OrderSide.Sell, depth),
        Timestamp = clock.LastBlock,
    };

    public decimal GetOraclePrice(LocalMarket market) => LocalMarket.FromOraclePrice(engine.FindMarket(market.Id)!.OraclePrice);

    public MarketPrices GetPrices(LocalMarket market)
    {
        var state = engine.FindMarket(market.Id)!;
        var price = LocalMarket.FromOraclePrice(state.OraclePrice);
        return new()
        {
            TradingPair = market.Pair,
            MarkPrice = price,
            OraclePrice = price,
            FundingRate = LocalMarket.ToHourlyRate(state.NextFundingRatePpm),
            FundingPeriod = engine.HasFunding ? MarketTape.FundingPeriod : null,
            NextFundingTime = engine.HasFunding ? Bar.StartOf(clock.LastBlock, MarketTape.FundingPeriod) + MarketTape.FundingPeriod : null,
            Timestamp = clock.LastBlock,
        };
    }

    private ImmutableArray<BookLevel> GetLevels(LocalMarket market, OrderSide side, int depth) =>
    [
        .. Array.ConvertAll(
            engine.GetLevels(market.Id, side, depth),
            level => new BookLevel { Price = market.ToPrice(level.Price), Amount = market.ToAmount(ExactInt.From(level.Size)) }),
    ];
}
