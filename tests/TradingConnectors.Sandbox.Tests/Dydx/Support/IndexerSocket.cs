namespace TradingConnectors.Sandbox.Tests;

/// <summary>A client of the indexer's stream that reads only when asked to.</summary>
internal sealed class IndexerSocket : IDisposable
{
    private const string Marker = "end of the queue";

    public TestSocket Inner { get; } = new();

    /// <summary>The first frame, and those that answered the subscriptions made on connecting.</summary>
    public List<JsonNode> Greeting { get; private set; } = [];

    public static async Task<IndexerSocket> ConnectAsync(Uri url, (string Channel, string? Id)[] topics)
    {
        var client = new IndexerSocket();
        await client.Inner.Socket.ConnectAsync(url, Cancellation);
        foreach (var (channel, id) in topics)
        {
            await client.Inner.SendAsync(new { type = "subscribe", channel, id });
        }

        client.Greeting = await client.DrainAsync();
        return client;
    }

    public async Task<List<JsonNode>> AskAsync(object message)
    {
        await Inner.SendAsync(message);
        return await DrainAsync();
    }

    /// <summary>Every frame that the server has queued so far, found by reading up to an error that costs no message id.</summary>
    public async Task<List<JsonNode>> DrainAsync()
    {
        await Inner.SendAsync(new { type = "subscribe", channel = Marker });
        var frames = new List<JsonNode>();
        while (await Inner.ReceiveAsync() is { } frame && frame["message"]?.ToString() != $"Invalid channel: {Marker}")
        {
            frames.Add(frame);
        }

        return frames;
    }

    /// <summary>The items that the queued frames have in one list of their contents.</summary>
    public async Task<List<JsonNode>> DrainAsync(string list) => [.. (await DrainAsync()).SelectMany(frame => frame["contents"]![list]?.AsArray() ?? []).OfType<JsonNode>()];

    /// <summary>Each order update as its status, and the end of its reason for removal.</summary>
    public async Task<string[]> StatusesAsync() =>
        [.. (await DrainAsync("orders")).Select(order => $"{order["status"]} {order["removalReason"]?.ToString()["ORDER_REMOVAL_REASON_".Length..]}".Trim())];

    public void Dispose() => Inner.Dispose();
}
