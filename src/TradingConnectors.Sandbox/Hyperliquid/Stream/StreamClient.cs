using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>One connection and its subscriptions.</summary>
internal sealed class StreamClient(ClientSocket socket, ExchangeState state)
{
    /// <summary>The feeds, by the text of their subscription in its complete form.</summary>
    public OrderedDictionary<string, Feed> Feeds { get; } = [];

    public long LastSentAt { get; private set; } = state.Now;

    public void Send(string channel, JsonNode? data)
    {
        LastSentAt = state.Now;
        socket.Send(new JsonObject { ["channel"] = channel }.With("data", data).ToText());
    }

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
}
