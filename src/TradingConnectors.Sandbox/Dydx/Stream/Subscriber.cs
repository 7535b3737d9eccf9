using System.Net.WebSockets;
using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>One connection to the indexer's socket. All its channels share one counter of message ids.</summary>
internal sealed class Subscriber(ClientSocket socket, FaultyStream stream)
{
    private const int LargestBatch = 1_000;

    private readonly string _connectionId = Guid.NewGuid().ToString();
    private long _lastMessageId;

    public ClientSocket Socket => socket;

    public FaultyStream Stream => stream;

    /// <summary>For each topic, the updates that wait for the next batch; null where they are sent at once.</summary>
    public Dictionary<Topic, List<JsonNode>?> Subscriptions { get; } = [];

    public Dictionary<Topic, RateWindow> SubscribeAttempts { get; } = [];

    public RateWindow InvalidMessages { get; } = NewAllowance();

    public bool IsClosed { get; private set; }

    /// <summary>Two a second.</summary>
    public static RateWindow NewAllowance() => new(limit: 2, length: 1_000);

    public long TakeMessageId() => ++_lastMessageId;

    public void Greet() => Send("connected", _lastMessageId, topic: null, []);

    /// <summary>An error takes no number of its own, and so may repeat that of the frame before.</summary>
    public void Refuse(string message, Topic? topic = null) => Send("error", _lastMessageId, topic, new() { ["message"] = message });

    public void Expel(string message)
    {
        Refuse(message);
        IsClosed = true;
        socket.Close(WebSocketCloseStatus.PolicyViolation, """{"message":"Rate limited"}""");
    }

    /// <summary>Sends an update or keeps it for a batch, and tells whether it was kept.</summary>
    public bool Publish(Topic topic, JsonNode contents)
    {
        if (Subscriptions[topic] is not { } batch)
        {
            SendData("channel_data", topic, contents);
            return false;
        }

        batch.Add(contents);
        if (batch.Count == LargestBatch)
        {
            FlushBatches();
        }

        return true;
    }

    public void FlushBatches()
    {
        foreach (var (topic, batch) in Subscriptions.Where(entry => entry.Value is { Count: > 0 }))
        {
            SendData("channel_batch_data", topic, new JsonArray([.. batch!]));
            batch.Clear();
        }
    }

    public void Send(string type, long messageId, Topic? topic, JsonObject frame) => stream.Send(frame
        .With("type", type)
        .With("connection_id", _connectionId)
        .With("message_id", messageId)
        .With("channel", topic?.Channel)
        .With("id", topic?.Channel == Topic.Markets ? null : topic?.Id)
        .ToText());

    private static string VersionOf(string channel) => channel switch
    {
        Topic.Subaccounts => "3.0.0",
        Topic.Trades => "2.1.0",
        _ => "1.0.0",
    };

    private void SendData(string type, Topic topic, JsonNode contents) =>
        Send(type, TakeMessageId(), topic, new() { ["version"] = VersionOf(topic.Channel), ["contents"] = contents });
}
