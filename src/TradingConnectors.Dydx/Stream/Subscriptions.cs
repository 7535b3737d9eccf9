using System.Text.Json.Nodes;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>The channels that the venue asks for. None is batched, because a batch waits for up to 250 ms.</summary>
internal static class Subscriptions
{
    public const string Subaccounts = "v4_subaccounts";
    public const string Heights = "v4_block_height";
    public const string Books = "v4_orderbook";
    public const string Trades = "v4_trades";
    public const string Candles = "v4_candles";
    public const string Markets = "v4_markets";

    /// <summary>Orders and fills, and the heights, which also show that the connection is alive.</summary>
    public static Subscription[] Essential(VenueSettings settings) => settings.HasAccount ? [To(Subaccounts, settings.Subaccount.Name), To(Heights, null)] : [To(Heights, null)];

    public static Subscription To(string channel, string? id) => new(Key(channel, id), Message("subscribe", channel, id));

    /// <summary>The key of a pair's book, or of the prices if the pair is null.</summary>
    public static string MarketKey(string? ticker) => Key(ticker is null ? Markets : Books, ticker);

    /// <summary>Ends the same subscription.</summary>
    public static string UnsubscribeMarket(string? ticker) => Message("unsubscribe", ticker is null ? Markets : Books, ticker);

    /// <summary>A channel without ids may echo its own name as one.</summary>
    public static string Key(string channel, string? id) => id is null || id == channel ? channel : $"{channel} {id}";

    private static string Message(string type, string channel, string? id)
    {
        var message = new JsonObject { ["type"] = type, ["channel"] = channel };
        if (id is not null)
        {
            message["id"] = id;
        }

        return message.ToJsonString();
    }
}
