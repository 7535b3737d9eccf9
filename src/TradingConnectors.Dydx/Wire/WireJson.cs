using System.Text.Json;
using System.Text.Json.Serialization;

namespace TradingConnectors.Dydx;

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(JsonElement[]))]
[JsonSerializable(typeof(decimal[]))]
[JsonSerializable(typeof(WireFrame))]
[JsonSerializable(typeof(WireOrder))]
[JsonSerializable(typeof(WireFill))]
[JsonSerializable(typeof(WireFills))]
[JsonSerializable(typeof(WireFunding))]
[JsonSerializable(typeof(WireFundings))]
[JsonSerializable(typeof(WireSubaccountReply))]
[JsonSerializable(typeof(WireSubaccountUpdate))]
[JsonSerializable(typeof(WireMarket))]
[JsonSerializable(typeof(WireMarkets))]
[JsonSerializable(typeof(WireMarketsUpdate))]
[JsonSerializable(typeof(WireMarketTerms))]
[JsonSerializable(typeof(WirePrices))]
[JsonSerializable(typeof(WireBook))]
[JsonSerializable(typeof(WireLevel))]
[JsonSerializable(typeof(WireTrade))]
[JsonSerializable(typeof(WireTrades))]
[JsonSerializable(typeof(WireHeight))]
[JsonSerializable(typeof(WireMargins))]
[JsonSerializable(typeof(WireCandle))]
[JsonSerializable(typeof(WireCandles))]
[JsonSerializable(typeof(WireFundingRates))]
[JsonSerializable(typeof(SavedTicket))]
internal sealed partial class WireJson : JsonSerializerContext;
