using System.Text.Json.Serialization;

namespace TradingConnectors.Hyperliquid;

internal sealed record WirePerpetual(string Name, int SzDecimals, bool IsDelisted = false, bool OnlyIsolated = false);

internal sealed record WireToken(string Name, int Index, int SzDecimals);

/// <summary>A spot market. The tokens are the indexes of its base and its quote.</summary>
internal sealed record WireSpotPair(string Name, int Index, int[] Tokens);

/// <summary>A whole book. The levels are the bids and then the asks, each best first.</summary>
internal sealed record WireBook(string Coin, long Time, WireLevel[][] Levels);

/// <summary>The best bid and then the best ask. An empty side is null.</summary>
internal sealed record WireBestPrices(string Coin, long Time, WireLevel?[] Bbo);

internal sealed record WireLevel(decimal Px, decimal Sz);

/// <summary>A public trade. The side is the taker's.</summary>
internal sealed record WireTrade(string Coin, string Side, decimal Px, decimal Sz, long Time, ulong Tid);

/// <summary>A market's prices. Spot has only a mark.</summary>
internal sealed record WireContext(decimal MarkPx, decimal? OraclePx = null, decimal? Funding = null);

internal sealed record WireCandle(
    [property: JsonPropertyName("s")] string Coin,
    [property: JsonPropertyName("i")] string Interval,
    [property: JsonPropertyName("t")] long OpenTime,
    [property: JsonPropertyName("o")] decimal Open,
    [property: JsonPropertyName("h")] decimal High,
    [property: JsonPropertyName("l")] decimal Low,
    [property: JsonPropertyName("c")] decimal Close,
    [property: JsonPropertyName("v")] decimal Volume,
    [property: JsonPropertyName("n")] long Trades);

internal sealed record WireFundingRate(string Coin, decimal FundingRate, long Time);

internal sealed record WireExchangeStatus(long Time);
