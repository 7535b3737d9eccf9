using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>One connection and its subscriptions.</summary>
internal sealed class StreamClient(ClientSocket socket, FaultyStream stream, ExchangeState state)
{
    /// <summary>The feeds, by the text of their subscription in its complete form.</summary>
    public OrderedDictionary<string, Feed> Feeds { get; } = [];

    public long LastSentAt { get; private set; } = state.Now;

    public void Send(string channel, JsonNode? data)
    {
        LastSentAt = state.Now;
        stream.Send(new JsonObject { ["channel"] = channel }.With("data", data).ToText());
    }

    /// <summary>Sends news, which faults may hold back for as long as the subscription lasts if it is about an account.</summary>
    public void SendChange(Feed feed, JsonNode data)
    {
        if (feed.User is null)
        {
            Send(feed.Channel, data);
            return;
        }

        stream.Carry(() => SendIfSubscribed(feed, data), state.Now);
    }

    public void Tick() => stream.Tick(state.Now);

    public void SendError(string text) => Send("error", text);

    public void SendState(Feed feed)
    {
        if (feed.State is { } read)
        {
            feed.StateSentAt = state.Now;
            Send(feed.Channel, read());
        }
    }

    public void Drop() => socket.Drop();

    // A node can be in one frame only, and this one may be sent twice.
    private void SendIfSubscribed(Feed feed, JsonNode data)
    {
        if (Feeds.Values.Any(each => ReferenceEquals(each, feed)))
        {
            Send(feed.Channel, data.Parent is null ? data : data.DeepClone());
        }
    }
}
