using System.Net.WebSockets;
using System.Text;

namespace TradingConnectors.Sandbox.Tests;

/// <summary>A stream client that reads only when asked to.</summary>
internal sealed class TestSocket : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public ClientWebSocket Socket { get; } = new() { Options = { Proxy = null } };

    /// <summary>The frames that answered the subscriptions made on connecting.</summary>
    public List<JsonNode> Greeting { get; private set; } = [];

    public static async Task<TestSocket> ConnectAsync(Uri url, object[] subscriptions)
    {
        var client = new TestSocket();
        await client.Socket.ConnectAsync(url, Cancellation);
        foreach (var subscription in subscriptions)
        {
            await client.SendAsync(new { method = "subscribe", subscription });
        }

        client.Greeting = await client.DrainAsync();
        return client;
    }

    public Task SendAsync(object message) =>
        Socket.SendAsync(Encoding.UTF8.GetBytes(message as string ?? Node(message).ToJsonString()), WebSocketMessageType.Text, true, Cancellation);

    /// <summary>Sends a message and returns every frame up to the end of its answer.</summary>
    public async Task<List<JsonNode>> AskAsync(object message)
    {
        await SendAsync(message);
        return await DrainAsync();
    }

    /// <summary>Every frame that the server has queued so far, found by reading up to the answer to a ping.</summary>
    public async Task<List<JsonNode>> DrainAsync()
    {
        await SendAsync(new { method = "ping" });
        var frames = new List<JsonNode>();
        while (await ReceiveAsync() is var frame && frame.Text("channel") != "pong")
        {
            frames.Add(frame!);
        }

        return frames;
    }

    public async Task<List<JsonNode>> DrainAsync(string channel) => [.. (await DrainAsync()).Where(frame => frame.Text("channel") == channel).Select(frame => frame["data"]!)];

    /// <summary>The next frame, or null if the server has closed the connection in good order.</summary>
    public async Task<JsonNode?> ReceiveAsync()
    {
        using var message = new MemoryStream();
        var buffer = new byte[16 * 1024];
        WebSocketReceiveResult part;
        do
        {
            part = await Socket.ReceiveAsync(buffer, Cancellation).WaitAsync(Patience, Cancellation);
            message.Write(buffer, 0, part.Count);
        }
        while (!part.EndOfMessage);
        return part.MessageType == WebSocketMessageType.Close ? null : JsonNode.Parse(message.ToArray());
    }

    public Task AssertCutAsync() => Assert.ThrowsAsync<WebSocketException>(async () =>
    {
        while (await ReceiveAsync() is not null)
        {
        }
    });

    public void Dispose() => Socket.Dispose();
}
