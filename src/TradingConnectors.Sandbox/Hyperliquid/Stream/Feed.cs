using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>What one subscription sends. Each function gives the data of frames on the feed's channel.</summary>
/// <param name="Channel">The channel, which is not always the subscription's type.</param>
/// <param name="Identity">The subscription's arguments with their defaults filled in.</param>
internal sealed record Feed(string Channel, JsonObject Identity)
{
    public string? User => (string?)Identity["user"];

    /// <summary>The frame that follows the acknowledgement, if it gives one.</summary>
    public Func<JsonNode?>? Snapshot { get; init; }

    /// <summary>A complete state, sent at once and then every few blocks.</summary>
    public Func<JsonNode>? State { get; init; }

    /// <summary>The milliseconds between two states, where the exchange has a pace that no block interval shortens.</summary>
    public long? Pause { get; init; }

    /// <summary>The frames for what has just happened.</summary>
    public Func<IReadOnlyList<ExchangeEvent>, IEnumerable<JsonNode>>? Changes { get; init; }

    public long StateSentAt { get; set; }

    /// <summary>One frame for these items, or none if there are none.</summary>
    public static IEnumerable<JsonNode> Batch<T>(IEnumerable<T> items, Func<List<T>, JsonNode> shape) => items.ToList() is { Count: > 0 } list ? [shape(list)] : [];
}
