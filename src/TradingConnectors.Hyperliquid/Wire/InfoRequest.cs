using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The body of a query.</summary>
internal sealed record InfoRequest(string Type)
{
    public string? User { get; init; }

    public string? Coin { get; init; }

    /// <summary>The dex to ask about. The first has the empty name, and is left out.</summary>
    public string? Dex { get; init => field = value is "" ? null : value; }

    /// <summary>An oid as a number, or a cloid as a string.</summary>
    public JsonValue? Oid { get; init; }

    public long? StartTime { get; init; }

    public long? EndTime { get; init; }

    public CandleRequest? Req { get; init; }

    /// <summary>Its priority in the rate limit, where that is not the usual one of its type.</summary>
    [JsonIgnore]
    public RequestPriority? Priority { get; init; }

    /// <summary>How long it may wait for room in the rate limit, if that is less than its caller waits.</summary>
    [JsonIgnore]
    public TimeSpan MaxWait { get; init; } = TimeSpan.FromDays(1);

    /// <summary>Whether it is a read that the program asked for and that no order depends on, so that it gives way to reconciliation.</summary>
    [JsonIgnore]
    public bool UsesSpareWeight { get; init; }

    /// <summary>How many rows the answer should have. Their weight is spent beforehand, so that concurrent queries cannot overdraw the limit.</summary>
    [JsonIgnore]
    public int ExpectedRows { get; init; }
}

/// <summary>Which candles to give. Both times are included.</summary>
internal sealed record CandleRequest(string Coin, string Interval, long StartTime, long EndTime);
