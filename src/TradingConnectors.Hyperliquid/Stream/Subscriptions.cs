using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>A subscription, with the message that ends it.</summary>
internal sealed record Topic(Subscription Subscription, string Unsubscribe)
{
    public string Key => Subscription.Key;

    /// <summary>For a feed that the exchange sends at a steady pace, the silence that is too long for it. Null for one that sends only news.</summary>
    public TimeSpan? Patience { get; init; }
}

/// <summary>The feeds that the venue asks for, and the exchange's answers about them.</summary>
internal static class Subscriptions
{
    /// <summary>A connection counts as working once something is acknowledged, and this is the lightest feed that names neither an account nor a market.</summary>
    public static Subscription[] WithoutAccount => [Create(new JsonObject { ["type"] = "allMids" }).Subscription];

    /// <summary>Orders and fills, without which trading stops. Fills come from <c>userEvents</c>, which unlike <c>userFills</c> replays no history.</summary>
    public static Subscription[] Essential(string user) =>
    [
        OfUser("orderUpdates", user).Subscription,
        OfUser("userEvents", user).Subscription,
    ];

    /// <summary>The other feeds of an account, all of which the connector also reads by query.</summary>
    public static Topic[] Optional(string user) =>
        [Balances(user, MarketNames.FirstDex), OfUser("spotState", user), OfUser("userTwapHistory", user), OfUser("userTwapSliceFills", user)];

    public static Topic Balances(string user, string dex) => Create(new JsonObject { ["type"] = "clearinghouseState", ["user"] = user, ["dex"] = dex });

    public static Topic RunningTwaps(string user, string dex) => Create(new JsonObject { ["type"] = "twapStates", ["user"] = user, ["dex"] = dex });

    public static Topic Book(string coin) => OfCoin("l2Book", coin) with { Patience = TimeSpan.FromSeconds(7) };

    // The flag is a part of the subscription, so the message that ends it repeats it.
    public static Topic FastBook(string coin) => Create(new JsonObject { ["type"] = "l2Book", ["coin"] = coin, ["fast"] = true }) with { Patience = TimeSpan.FromSeconds(4) };

    public static Topic BestPrices(string coin) => OfCoin("bbo", coin);

    public static Topic Prices(string coin) => OfCoin("activeAssetCtx", coin) with { Patience = TimeSpan.FromSeconds(4) };

    public static Topic Trades(string coin) => OfCoin("trades", coin);

    public static Topic Candles(string coin, string interval) => Create(new JsonObject { ["type"] = "candle", ["coin"] = coin, ["interval"] = interval });

    /// <summary>The key of the subscription that a candle came from. A candle has its own words for the coin and the interval.</summary>
    public static string KeyOfCandle(JsonElement candle) => Key("candle", candle.Field("s").Text(), candle.Field("i").Text());

    /// <summary>The key of a subscription, from its type and what names its coin or dex: the request, its echo or a frame's data.</summary>
    public static string KeyOf(string? type, JsonElement subject) =>
        Key(type, subject.Field("coin").Text() ?? subject.Field("dex").Text(), IsFast(subject) ? "fast" : subject.Field("interval").Text());

    public static bool IsFast(JsonElement subject) => subject.Field("fast").ValueKind == JsonValueKind.True;

    public static SubscriptionAnswer? FromResponse(JsonElement data) =>
        data.Field("method").Text() == "subscribe" ? new SubscriptionAnswer(KeyOf(data.Field("subscription"))) : null;

    /// <summary>Reads an error that ends with the subscription it is about. Null means that it names none.</summary>
    public static SubscriptionAnswer? FromError(string error)
    {
        // This answers the first half of a renewal, and the second is still to be answered.
        if (error.StartsWith("Already unsubscribed", StringComparison.Ordinal))
        {
            return null;
        }

        try
        {
            using var echo = JsonDocument.Parse(JsonText.Mend(Encoding.UTF8.GetBytes(error[Math.Max(0, error.IndexOf('{', StringComparison.Ordinal))..])));
            var isActive = error.StartsWith("Already subscribed", StringComparison.Ordinal);
            return new SubscriptionAnswer(KeyOf(echo.RootElement), isActive ? null : Causes.Quote(error));
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static Topic OfUser(string type, string user) => Create(new JsonObject { ["type"] = type, ["user"] = user });

    private static Topic OfCoin(string type, string coin) => Create(new JsonObject { ["type"] = type, ["coin"] = coin });

    private static Topic Create(JsonObject subscription)
    {
        var key = Key((string?)subscription["type"], (string?)(subscription["coin"] ?? subscription["dex"]), subscription.ContainsKey("fast") ? "fast" : (string?)subscription["interval"]);
        return new Topic(new Subscription(key, Request("subscribe")), Request("unsubscribe"));

        string Request(string method) => new JsonObject { ["method"] = method, ["subscription"] = subscription.DeepClone() }.ToJsonString();
    }

    // An echo reorders keys and adds defaults, so it is matched by type, by coin or dex, and by pace. A connection serves one account.
    private static string KeyOf(JsonElement echo) => KeyOf(echo.Field("type").Text(), echo);

    private static string Key(string? type, string? subject, string? pace) => $"{type} {subject} {pace}".TrimEnd();
}
