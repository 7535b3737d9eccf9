using System.Text.Json.Serialization;

namespace TradingConnectors.Sandbox;

/// <summary>The state's JSON without reflection. The generator needs other names for the types that both exchanges have.</summary>
[JsonSourceGenerationOptions(
    GenerationMode = JsonSourceGenerationMode.Metadata,
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    UseStringEnumConverter = true,
    Converters = [typeof(StateFormat.NumericConverter)])]
[JsonSerializable(typeof(SavedSandbox))]
[JsonSerializable(typeof(Dydx.SavedMarket), TypeInfoPropertyName = "DydxMarket")]
[JsonSerializable(typeof(Dydx.SavedMarket[]), TypeInfoPropertyName = "DydxMarkets")]
[JsonSerializable(typeof(Dydx.FundingRow), TypeInfoPropertyName = "DydxFunding")]
[JsonSerializable(typeof(Dydx.FundingRow[]), TypeInfoPropertyName = "DydxFundings")]
[JsonSerializable(typeof(Dydx.Candle), TypeInfoPropertyName = "DydxCandle")]
[JsonSerializable(typeof(Dydx.Candle[]), TypeInfoPropertyName = "DydxCandles")]
[JsonSerializable(typeof(Dictionary<string, Dydx.Candle[]>), TypeInfoPropertyName = "DydxCandleSeries")]
internal sealed partial class StateJson : JsonSerializerContext;
