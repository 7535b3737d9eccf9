using System.Text.Json.Serialization;

namespace TradingConnectors.Backtesting;

internal sealed record StoredVersion(int Version);

/// <summary>Version 1 of a recording's side file.</summary>
internal sealed record StoredRecording(int Version, string Exchange, string TradingPair, StoredRule Rule, IReadOnlyList<RecordedGap> Gaps, IReadOnlyList<string> Unfinished);

internal sealed record StoredRule(
    [property: JsonNumberHandling(RecordingJson.AsText)] decimal PriceTick,
    [property: JsonNumberHandling(RecordingJson.AsText)] decimal AmountStep,
    [property: JsonNumberHandling(RecordingJson.AsText)] decimal MinNotional,
    int? MaxPriceDigits,
    bool IsIsolatedOnly);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    WriteIndented = true,
    NewLine = "\n",
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(StoredVersion))]
[JsonSerializable(typeof(StoredRecording))]
internal sealed partial class RecordingJson : JsonSerializerContext
{
    public const JsonNumberHandling AsText = JsonNumberHandling.AllowReadingFromString | JsonNumberHandling.WriteAsString;
}
