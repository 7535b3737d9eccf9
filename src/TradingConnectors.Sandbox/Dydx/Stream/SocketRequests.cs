using System.Text.Json;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Answers what a client sends on the indexer's socket. Times are Unix milliseconds.</summary>
internal sealed class SocketRequests(Snapshots snapshots, bool hasRateLimits)
{
    private static readonly Dictionary<string, int> MostSubscriptions = new()
    {
        [Topic.Subaccounts] = 256,
        [Topic.Orderbook] = 32,
        [Topic.Trades] = 32,
        [Topic.Candles] = 32,
        [Topic.Markets] = 32,
        [Topic.BlockHeight] = 32,
    };

    public void Handle(Subscriber client, byte[] message, long now)
    {
        var request = JsonInput.TryParse(message);
        switch (TextOf(request, "type"))
        {
            case "subscribe" when ReadTopic(client, request) is { } topic:
                Subscribe(client, topic, request!.Value.Optional("batched")?.Kind == JsonValueKind.True, now);
                break;
            case "unsubscribe" when ReadTopic(client, request) is { } topic:
                client.Subscriptions.Remove(topic);
                client.Send("unsubscribed", client.TakeMessageId(), topic, []);
                break;
            case "subscribe" or "unsubscribe" or "ping":
                break;
            case null:
                Reject(client, request is null ? "Invalid message: could not parse" : "Invalid message: type is required", now);
                break;
            case var type:
                Reject(client, $"Invalid message type: {Echo.Of(type)}", now);
                break;
        }
    }

    private static string? TextOf(JsonInput? request, string name) =>
        request is { Kind: JsonValueKind.Object } fields && fields.Optional(name) is { Kind: JsonValueKind.String } value ? value.Text() : null;

    // Refuses the request itself where it returns null.
    private static Topic? ReadTopic(Subscriber client, JsonInput? request)
    {
        var channel = TextOf(request, "channel");
        var id = channel is Topic.Markets or Topic.BlockHeight ? channel : TextOf(request, "id");
        if (channel is not null && id is not null && MostSubscriptions.ContainsKey(channel))
        {
            return new(channel, id);
        }

        client.Refuse(channel switch
        {
            null => "Invalid subscribe message: channel is required",
            _ when MostSubscriptions.ContainsKey(channel) => "Invalid id: undefined",
            _ => $"Invalid channel: {Echo.Of(channel)}",
        });
        return null;
    }

    private static bool IsTooSoon(Subscriber client, Topic topic, long now)
    {
        foreach (var (lapsed, _) in client.SubscribeAttempts.Where(entry => entry.Value.EndsAt <= now))
        {
            client.SubscribeAttempts.Remove(lapsed);
        }

        client.SubscribeAttempts.TryAdd(topic, Subscriber.NewAllowance());
        return !client.SubscribeAttempts[topic].TrySpend(now) || client.SubscribeAttempts.Count > ServerLimits.SubscriptionsPerSocket;
    }

    private void Reject(Subscriber client, string message, long now)
    {
        if (hasRateLimits && !client.InvalidMessages.TrySpend(now))
        {
            client.Expel("Too many invalid messages. Please reconnect and try again.");
        }
        else
        {
            client.Refuse(message);
        }
    }

    private void Subscribe(Subscriber client, Topic topic, bool isBatched, long now)
    {
        var messageId = client.TakeMessageId();
        var name = $"{topic.Channel}-{Echo.Of(topic.Id)}";
        if (snapshots.For(topic) is not { } snapshot)
        {
            client.Refuse($"Invalid subscription id for channel: ({name})");
        }
        else if (client.Subscriptions.Keys.Count(other => other.Channel == topic.Channel) >= MostSubscriptions[topic.Channel])
        {
            client.Refuse($"Per-connection subscription limit reached for {topic.Channel} (limit={MostSubscriptions[topic.Channel]}).");
        }
        else if (hasRateLimits && IsTooSoon(client, topic, now))
        {
            client.Expel($"Too many subscribe attempts for channel {name}. Please  reconnect and try again.");
        }
        else if (!client.Subscriptions.TryAdd(topic, isBatched ? [] : null))
        {
            client.Refuse($"Invalid subscribe message: already subscribed ({name})", topic);
        }
        else
        {
            // Fetching a snapshot takes the indexer a while, in which batches with later numbers overtake it.
            client.FlushBatches();
            client.Send("subscribed", messageId, topic, new() { ["contents"] = snapshot() });
        }
    }
}
