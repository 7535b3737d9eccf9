using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hyperliquid;

internal static partial class HyperliquidLog
{
    [LoggerMessage(LogLevel.Information, "Connected to Hyperliquid {Network} at {Host} for account {User}, signing as {Signer}.")]
    public static partial void Connected(this ILogger logger, HyperliquidNetwork network, string host, string user, string signer);

    [LoggerMessage(LogLevel.Information, "Connected to Hyperliquid {Network} at {Host} to watch {Subject}. Nothing will be signed or sent.")]
    public static partial void ConnectedToWatch(this ILogger logger, HyperliquidNetwork network, string host, string subject);

    [LoggerMessage(LogLevel.Warning, "Hyperliquid {Network} knows no account {User}, so it will look empty. Check the address and the network.")]
    public static partial void AccountUnknown(this ILogger logger, string user, HyperliquidNetwork network);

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

    [LoggerMessage(LogLevel.Warning, "Hyperliquid {Network} knows neither an account nor an API wallet {Signer}, so it will refuse orders. Check the key and the network, or deposit first.")]
    public static partial void SignerUnknown(this ILogger logger, string signer, HyperliquidNetwork network);

    [LoggerMessage(LogLevel.Warning, "Could not read {Part}. The venue goes on without it, and tries again later. {Cause}")]
    public static partial void PartUnread(this ILogger logger, string part, string cause);

    [LoggerMessage(LogLevel.Information, "The {Query} request about {Part} works again.")]
    public static partial void PartReadAgain(this ILogger logger, string query, string part);

    [LoggerMessage(LogLevel.Warning, "The exchange's time reads {Milliseconds} ms earlier than it can be. The node that answered is probably behind, so the reading is not used.")]
    public static partial void ClockBehind(this ILogger logger, long milliseconds);

    [LoggerMessage(LogLevel.Error, "The dead-man switch was not renewed, so the exchange may cancel every order. {Cause}")]
    public static partial void NotRenewed(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Warning, "The dead-man switch stays armed, so the exchange will cancel every order of the account. {Cause}")]
    public static partial void LeftArmed(this ILogger logger, string cause);

    [LoggerMessage(LogLevel.Warning, "The subscription to {Key} is stale: it has delivered nothing new since it was made afresh.")]
    public static partial void SubscriptionStale(this ILogger logger, string key);

    [LoggerMessage(LogLevel.Warning, "The stream sent an error: {Error}")]
    public static partial void StreamError(this ILogger logger, string error);

    [LoggerMessage(LogLevel.Warning, "The stream sent an item that could not be read: {Item}")]
    public static partial void ItemUnreadable(this ILogger logger, string item, Exception exception);

    [LoggerMessage(LogLevel.Warning, "Order {OrderId} has a status that is not known. {Words}")]
    public static partial void StatusUnknown(this ILogger logger, ExchangeOrderId? orderId, string? words);
}
