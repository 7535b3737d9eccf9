using System.Text;
using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>Answers what a client sends on its socket.</summary>
internal sealed class StreamMethods(ExchangeState state, IReadOnlyList<StreamClient> clients)
{
    private const int SubscriptionsPerAddress = 1000;
    private const int UsersPerAddress = 10;
    private const int QuotedBytes = 1000;

    private readonly MarketFeeds _marketFeeds = new(state);

    /// <summary>Runs a message, unless it is a post: that is returned, to be carried like a request over HTTP.</summary>
    public Post? Run(StreamClient client, byte[] text)
    {
        try
        {
            var message = JsonInput.TryParse(text) ?? throw new MalformedRequestException();
            switch (message["method"].OneOf("ping", "post", "subscribe", "unsubscribe"))
            {
                case "ping":
                    client.Send("pong", null);
                    break;
                case "post":
                    return Post.Read(message);
                case var method:
                    ChangeSubscription(client, method, message["subscription"]);
                    break;
            }
        }
        catch (MalformedRequestException)
        {
            client.SendError($"Error parsing JSON into valid websocket request: {Encoding.UTF8.GetString(text, 0, Math.Min(text.Length, QuotedBytes))}");
        }

        return null;
    }

    // Clients match the echo against every field that they sent.
    private static JsonObject Echo(JsonInput subscription, Feed feed)
    {
        var echo = JsonObject.Create(subscription.Element)!;
        foreach (var (name, value) in feed.Identity.Where(field => field.Key == "user" || !echo.ContainsKey(field.Key)))
        {
            echo[name] = value?.DeepClone();
        }

        return echo;
    }

    private static void Start(StreamClient client, string key, Feed feed)
    {
        client.Feeds.Add(key, feed);
        if (feed.Snapshot?.Invoke() is { } snapshot)
        {
            client.Send(feed.Channel, snapshot);
        }

        client.SendState(feed);
    }

    private void ChangeSubscription(StreamClient client, string method, JsonInput subscription)
    {
        if (TryOpen(subscription) is not { } feed)
        {
            client.SendError($"Invalid subscription {JsonObject.Create(subscription.Element).ToText()}");
            return;
        }

        var (key, echo) = (feed.Channel + feed.Identity.ToText(), Echo(subscription, feed));
        var subscribes = method == "subscribe";
        var refusal = subscribes == client.Feeds.ContainsKey(key) ? $"Already {method}d: {echo.ToText()}" : subscribes ? FindExcess(client, feed) : null;
        if (refusal is not null)
        {
            client.SendError(refusal);
            return;
        }

        client.Send("subscriptionResponse", new JsonObject { ["method"] = method, ["subscription"] = echo });
        if (subscribes)
        {
            Start(client, key, feed);
        }
        else
        {
            client.Feeds.Remove(key);
        }
    }

    private Feed? TryOpen(JsonInput subscription)
    {
        var (type, arguments) = (subscription["type"].Text(), new Arguments(state, subscription));
        try
        {
            return _marketFeeds.Open(type, arguments) ?? new AccountFeeds(state, arguments.Account).Open(type, arguments);
        }
        catch (UnknownNameException)
        {
            return null;
        }
    }

    private string? FindExcess(StreamClient client, Feed feed)
    {
        var all = state.Options.RateLimits ? clients.SelectMany(other => other.Feeds.Values).ToList() : [];
        if (client.Feeds.Count >= ServerLimits.SubscriptionsPerSocket || all.Count >= SubscriptionsPerAddress)
        {
            return $"Cannot subscribe to more than {SubscriptionsPerAddress} channels.";
        }

        if (clients.Sum(other => other.Feeds.Count) >= ServerLimits.Subscriptions)
        {
            return $"Cannot subscribe to more than {ServerLimits.Subscriptions} channels.";
        }

        return all.Append(feed).Select(each => each.User).OfType<string>().Distinct().Count() > UsersPerAddress ? $"Cannot track more than {UsersPerAddress} total users." : null;
    }
}
