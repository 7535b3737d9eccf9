using System.Text.Json.Serialization;

namespace TradingConnectors.Hyperliquid;

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    NumberHandling = JsonNumberHandling.AllowReadingFromString,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(InfoRequest))]
[JsonSerializable(typeof(WirePerpetual))]
[JsonSerializable(typeof(WireBook))]
[JsonSerializable(typeof(WireBestPrices))]
[JsonSerializable(typeof(WireTrade))]
[JsonSerializable(typeof(WireContext))]
[JsonSerializable(typeof(WireCandle))]
[JsonSerializable(typeof(WireFundingRate))]
[JsonSerializable(typeof(WireExchangeStatus))]
[JsonSerializable(typeof(WireOrder))]
[JsonSerializable(typeof(WireOrderUpdate))]
[JsonSerializable(typeof(WireOrderLookup))]
[JsonSerializable(typeof(WireFill))]
[JsonSerializable(typeof(WireAccount))]
[JsonSerializable(typeof(WireValuedPosition))]
[JsonSerializable(typeof(WireUserFees))]
[JsonSerializable(typeof(WireFeeSchedule))]
[JsonSerializable(typeof(WireToken))]
[JsonSerializable(typeof(WireSpotPair))]
[JsonSerializable(typeof(WireSpotBalance))]
[JsonSerializable(typeof(WireLeverage))]
[JsonSerializable(typeof(WireAssetData))]
[JsonSerializable(typeof(WireRateLimit))]
[JsonSerializable(typeof(WireFunding))]
[JsonSerializable(typeof(WireTwap))]
[JsonSerializable(typeof(WireTwapState))]
[JsonSerializable(typeof(decimal))]
[JsonSerializable(typeof(long))]
[JsonSerializable(typeof(ulong))]
[JsonSerializable(typeof(SavedRequest))]
internal sealed partial class WireJson : JsonSerializerContext;
