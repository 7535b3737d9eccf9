using System.Text.Json.Nodes;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The forms of public data.</summary>
internal static class MarketShapes
{
    private const int BookDepth = 100;

    public static JsonObject Height(Block block) => new() { ["height"] = block.Height.Text(), ["time"] = block.Iso() };

    public static JsonObject Markets(IEnumerable<IndexedMarket> markets) => new() { ["markets"] = markets.ToJsonObject(market => market.Ticker, Market) };

    public static JsonObject Statistics(MarketStatistics statistics) => new()
    {
        ["priceChange24H"] = statistics.PriceChange24H.ToString(),
        ["volume24H"] = statistics.Volume24H.ToString(),
        ["trades24H"] = statistics.Trades24H,
        ["nextFundingRate"] = statistics.NextFundingRate.ToString(),
        ["openInterest"] = statistics.OpenInterest.ToString(),
    };

    public static JsonObject Book(IndexedMarket market) => new() { ["bids"] = Levels(market, OrderSide.Buy), ["asks"] = Levels(market, OrderSide.Sell) };

    public static JsonObject Trade(TradeRow trade) => StreamTrade(trade).With("createdAtHeight", trade.Block.Height.Text());

    public static JsonObject StreamTrade(TradeRow trade) => new()
    {
        ["id"] = trade.EventId,
        ["side"] = trade.Side.Text(),
        ["size"] = trade.Size.ToString(),
        ["price"] = trade.Price.ToString(),
        ["type"] = trade.Type,
        ["createdAt"] = trade.Block.Iso(),
    };

    public static JsonObject Candles(IEnumerable<Candle> candles, string ticker, string resolution) => new()
    {
        ["candles"] = candles.ToJsonArray(candle =>
        {
            var shape = StreamCandle(candle, ticker, resolution);
            shape["orderbookMidPriceOpen"] = candle.MidPriceOpen?.ToString();
            shape["orderbookMidPriceClose"] = candle.MidPriceClose?.ToString();
            return shape;
        }),
    };

    public static JsonObject StreamCandle(Candle candle, string ticker, string resolution) => new()
    {
        ["startedAt"] = WireText.Iso(candle.StartedAt),
        ["ticker"] = ticker,
        ["resolution"] = resolution,
        ["low"] = candle.Low.ToString(),
        ["high"] = candle.High.ToString(),
        ["open"] = candle.Open.ToString(),
        ["close"] = candle.Close.ToString(),
        ["baseTokenVolume"] = candle.BaseVolume.ToString(),
        ["usdVolume"] = candle.UsdVolume.ToString(),
        ["trades"] = candle.Trades,
        ["startingOpenInterest"] = candle.StartingOpenInterest.ToString(),
    };

    public static JsonObject Funding(FundingRow funding, string ticker) => new()
    {
        ["ticker"] = ticker,
        ["rate"] = funding.Rate.ToString(),
        ["price"] = funding.OraclePrice.ToString(),
        ["effectiveAtHeight"] = funding.Block.Height.Text(),
        ["effectiveAt"] = funding.Block.Iso(),
    };

    /// <summary>A market's rules, which change only when it is listed or wound up.</summary>
    public static JsonObject Terms(IndexedMarket market) => WithTerms([], market);

    private static JsonObject Market(IndexedMarket market) => WithTerms(Statistics(market.Statistics), market).With("oraclePrice", market.OraclePrice.ToString());

    private static JsonObject WithTerms(JsonObject shape, IndexedMarket market) => shape
        .With("clobPairId", market.Spec.Id.Value.Text())
        .With("ticker", market.Ticker)
        .With("status", market.Status == MarketStatus.FinalSettlement ? "FINAL_SETTLEMENT" : "ACTIVE")
        .With("initialMarginFraction", market.InitialMarginFraction.ToString())
        .With("maintenanceMarginFraction", (market.InitialMarginFraction * Numeric.Of(market.Spec.MaintenanceFractionPpm, -6)).ToString())
        .With("atomicResolution", market.Spec.AtomicResolution)
        .With("quantumConversionExponent", market.Spec.QuantumConversionExponent)
        .With("tickSize", market.PriceOf(market.Spec.Tick).ToString())
        .With("stepSize", market.SizeOf(market.Spec.Step.Value).ToString())
        .With("stepBaseQuantums", market.Spec.Step.Value)
        .With("subticksPerTick", market.Spec.Tick.Value)
        .With("marketType", "CROSS")
        .With("openInterestLowerCap", "0")
        .With("openInterestUpperCap", "0")
        .With("baseOpenInterest", market.Statistics.OpenInterest.ToString())
        .With("defaultFundingRate1H", IndexedMarket.HourlyRate(market.Spec.DefaultFundingPpm).ToString());

    private static JsonArray Levels(IndexedMarket market, OrderSide side) => market.Book.Levels(side).Take(BookDepth)
        .ToJsonArray(level => new JsonObject { ["price"] = market.PriceOf(level.Price).ToString(), ["size"] = market.SizeOf(level.Size).ToString() });
}
