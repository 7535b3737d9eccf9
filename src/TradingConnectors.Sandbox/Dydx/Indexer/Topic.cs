using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>What a socket can subscribe to. A channel that needs no id has its own name for one.</summary>
internal readonly record struct Topic(string Channel, string Id)
{
    public const string Subaccounts = "v4_subaccounts";
    public const string Orderbook = "v4_orderbook";
    public const string Trades = "v4_trades";
    public const string Candles = "v4_candles";
    public const string Markets = "v4_markets";
    public const string BlockHeight = "v4_block_height";

    public static Topic Whole(string channel) => new(channel, channel);

    public static Topic Of(SubaccountId id) => new(Subaccounts, $"{id.Owner}/{id.Number}");
}
