using System.Text.Json.Nodes;
using System.Threading.Channels;
using WireMock.WebSockets;
using static TradingConnectors.Hyperliquid.Tests.FakeShapes;

namespace TradingConnectors.Hyperliquid.Tests;

/// <summary>The fake exchange's sockets and their subscriptions. Its owner serialises all calls.</summary>
internal sealed class FakeStream
{
    private readonly Dictionary<Guid, Client> _clients = [];

    public Predicate<string> IsMuted { get; set; } = _ => false;

    /// <summary>A type of subscription that the next socket, and no other, never answers.</summary>
    public string? IgnoredByNextSocket { get; set; }

    /// <summary>Every subscription ended, on any connection.</summary>
    public List<JsonNode> Unsubscriptions { get; } = [];

    /// <summary>Every subscription asked for, on any connection.</summary>
    public List<JsonNode> Subscriptions { get; } = [];

    /// <summary>Every request posted on a socket. None runs or is answered unless a test does that.</summary>
    public List<JsonNode> Posts { get; } = [];

    public void Receive(IWebSocketContext socket, JsonNode request, FakeExchange exchange)
    {
        if (!_clients.TryGetValue(socket.ConnectionId, out var client))
        {
            _clients[socket.ConnectionId] = client = new Client(socket) { Ignores = IgnoredByNextSocket };
            IgnoredByNextSocket = null;
        }

        if (request["request"] is not null)
        {
            Posts.Add(request);
            return;
        }

        if (request["subscription"] is not { } subscription)
        {
            Send(client, "pong", data: null);
            return;
        }

        var coin = (string?)subscription["coin"];
        var topic = $"{subscription["type"]} {coin}{(subscription["fast"] is null ? "" : " fast")}".TrimEnd();
        if ((string?)request["method"] == "unsubscribe")
        {
            Unsubscriptions.Add(subscription);
            client.Topics.Remove(topic);
            return;
        }

        Subscriptions.Add(subscription);
        if (client.Ignores == (string?)subscription["type"])
        {
            return;
        }

        if (coin is not null && !exchange.Markets.Exists(market => market.Coin == coin))
        {
            Send(client, "error", $"Invalid subscription {subscription.ToJsonString()}");
        }
        else if (!client.Topics.Add(topic))
        {
            Send(client, "error", $"Already subscribed: {subscription.ToJsonString()}");
        }
        else
        {
            Send(client, "subscriptionResponse", request);
            if (topic == $"l2Book {coin}")
            {
                Send(client, "l2Book", Book(exchange, coin!));
            }
        }
    }

    public void Publish(string topic, string channel, object data)
    {
        foreach (var client in _clients.Values.Where(client => client.Topics.Contains(topic)))
        {
            Send(client, channel, data);
        }
    }

    public void Push(string frame)
    {
        foreach (var client in _clients.Values)
        {
            client.Outbox.Writer.TryWrite(frame);
        }
    }

    public void Drop()
    {
        foreach (var client in _clients.Values)
        {
            client.Drop();
        }

        _clients.Clear();
    }

    private void Send(Client client, string channel, object? data)
    {
        if (!IsMuted(channel))
        {
            client.Outbox.Writer.TryWrite(data is null ? ToJson(new { channel }) : ToJson(new { channel, data }));
        }
    }

    private sealed class Client
    {
        private readonly IWebSocketContext _socket;

        public Client(IWebSocketContext socket)
        {
            _socket = socket;
            _ = DeliverAsync();
        }

        public string? Ignores { get; init; }

        public HashSet<string> Topics { get; } = [];

        public Channel<string> Outbox { get; } = Channel.CreateUnbounded<string>();

        public void Drop()
        {
            Outbox.Writer.TryComplete();
            try
            {
                _socket.WebSocket.Abort();
            }
            catch (Exception exception) when (exception is ObjectDisposedException or NullReferenceException)
            {
                // The client left first, and the server has torn its request down or is doing so.
            }
        }

        private async Task DeliverAsync()
        {
            await foreach (var frame in Outbox.Reader.ReadAllAsync().ConfigureAwait(false))
            {
                // A frame for a client that has gone is lost, as on any network.
                await Task.Run(() => _socket.SendAsync(frame)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }
}
