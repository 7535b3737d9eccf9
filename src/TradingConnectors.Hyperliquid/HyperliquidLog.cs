using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hyperliquid;

internal static partial class HyperliquidLog
{
    [LoggerMessage(LogLevel.Information, "Connected to Hyperliquid {Network} at {Host} for account {User}, signing as {Signer}.")]
    public static partial void Connected(this ILogger logger, HyperliquidNetwork network, string host, string user, string signer);

    [LoggerMessage(LogLevel.Warning, "The exchange's time could not be read, so deadlines follow the last known difference from the local clock. {Cause}")]
    public static partial void ClockUnread(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "The request with nonce {Nonce} is still in doubt. {Cause}")]
    public static partial void SettlingHindered(this ILogger logger, long nonce, string cause);

    [LoggerMessage(LogLevel.Warning, "Hyperliquid keeps an account's newest {Limit} fills, and a query reached that many: older ones may be missing.")]
    public static partial void FillHistoryExhausted(this ILogger logger, int limit);

    [LoggerMessage(LogLevel.Error, "A row of an answer could not be read, and is skipped: {Row}")]
    public static partial void RowSkipped(this ILogger logger, string row, Exception exception);

    [LoggerMessage(LogLevel.Error, "Rows of an answer may be missing. {Cause}")]
    public static partial void RowsMissing(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Warning, "The stream sent an error: {Error}")]
    public static partial void StreamError(this ILogger logger, string error);

    [LoggerMessage(LogLevel.Warning, "The stream sent an item that could not be read: {Item}")]
    public static partial void ItemUnreadable(this ILogger logger, string item, Exception exception);

    [LoggerMessage(LogLevel.Warning, "Order {OrderId} has a status that is not known. {Words}")]
    public static partial void StatusUnknown(this ILogger logger, ExchangeOrderId? orderId, string? words);
}
