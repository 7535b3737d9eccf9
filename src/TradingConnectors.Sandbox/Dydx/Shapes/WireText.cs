using System.Globalization;
using System.Numerics;
using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>The indexer's spelling of values.</summary>
internal static class WireText
{
    public static string Text<T>(this T number)
        where T : IBinaryInteger<T> => number.ToString(null, CultureInfo.InvariantCulture);

    public static string Text(this OrderSide side) => side == OrderSide.Buy ? "BUY" : "SELL";

    public static string Text(this RemovalReason reason) =>
        "ORDER_REMOVAL_REASON_" + System.Text.Json.JsonNamingPolicy.SnakeCaseUpper.ConvertName(reason.ToString());

    public static string Direction(bool isLong) => isLong ? "LONG" : "SHORT";

    public static string Iso(long unixMilliseconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds(unixMilliseconds).ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z'", CultureInfo.InvariantCulture);

    public static string Iso(this Block block) => Iso(block.Time);
}
