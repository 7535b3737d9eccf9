using System.Text.Json;
using System.Text.Json.Nodes;
using TradingConnectors.Transport;

namespace TradingConnectors.Hyperliquid;

/// <summary>The feeds that the venue asks for, and the exchange's answers about them.</summary>
internal static class Subscriptions
{
    /// <summary>Orders and fills, without which trading stops. Fills come from <c>userEvents</c>, which unlike <c>userFills</c> replays no history.</summary>
    public static Subscription[] Essential(string user) =>
    [
        Create(new JsonObject { ["type"] = "orderUpdates", ["user"] = user }),
        Create(new JsonObject { ["type"] = "userEvents", ["user"] = user }),
    ];

    /// <summary>The balances, which the connector also reads by query.</summary>
    public static Subscription Balances(string user) => Create(new JsonObject { ["type"] = "clearinghouseState", ["user"] = user, ["dex"] = "" });

    public static Subscription Book(string tradingPair) => Create(new JsonObject { ["type"] = "l2Book", ["coin"] = Perpetuals.CoinOf(tradingPair) });

    public static SubscriptionAnswer? FromResponse(JsonElement data) =>
        data.Field("method").Text() == "subscribe" ? new SubscriptionAnswer(KeyOf(data.Field("subscription"))) : null;

    /// <summary>Reads an error that ends with the subscription it is about. Null means that it names none.</summary>
    public static SubscriptionAnswer? FromError(string error)
    {
        try
        {
            using var echo = JsonDocument.Parse(error.AsMemory(Math.Max(0, error.IndexOf('{', StringComparison.Ordinal))));
            var isActive = error.StartsWith("Already subscribed", StringComparison.Ordinal);
            return new SubscriptionAnswer(KeyOf(echo.RootElement), isActive ? null : Causes.Quote(error));
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static Subscription Create(JsonObject subscription) => new(
        Key((string?)subscription["type"], (string?)subscription["coin"]),
        new JsonObject { ["method"] = "subscribe", ["subscription"] = subscription }.ToJsonString());

    // An echo reorders keys and adds defaults, so it is matched by type and coin. A connection serves one account.
    private static string KeyOf(JsonElement echo) => Key(echo.Field("type").Text(), echo.Field("coin").Text());

    private static string Key(string? type, string? coin) => $"{type} {coin}".TrimEnd();
}
