using System.Text.Json;
using System.Text.Json.Serialization;

namespace TradingConnectors.Simulation.Checking;

/// <summary>The keys of an event's JSON form that the checker reads.</summary>
internal sealed class LoggedEvent
{
    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowReadingFromString,
    };

    public required string Type { get; init; }

    public required long Sequence { get; init; }

    public required long Timestamp { get; init; }

    public required string StreamId { get; init; }

    public string? ClientOrderId { get; init; }

    public string? ExchangeOrderId { get; init; }

    public string? Tag { get; init; }

    public bool External { get; init; }

    public string? TradeId { get; init; }

    public string? TradingPair { get; init; }

    public string? Side { get; init; }

    public string? Reason { get; init; }

    public string? Message { get; init; }

    public decimal? Price { get; init; }

    public decimal? Amount { get; init; }

    public decimal? Fee { get; init; }

    public decimal? ExecutedAmount { get; init; }

    public DateTimeOffset Time => DateTimeOffset.UnixEpoch.AddTicks(Timestamp / TimeSpan.NanosecondsPerTick);

    public static LoggedEvent Parse(string line) => JsonSerializer.Deserialize<LoggedEvent>(line, Json) ?? throw new JsonException("An event is null.");
}
