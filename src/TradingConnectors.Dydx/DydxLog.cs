using Microsoft.Extensions.Logging;

namespace TradingConnectors.Dydx;

internal static partial class DydxLog
{
    [LoggerMessage(LogLevel.Information, "Connected to {ChainId} through {Node} and {Indexer} for subaccount {Owner}/{Number}, signing as {Signer}.")]
    public static partial void Connected(this ILogger logger, string chainId, string node, string indexer, string owner, uint number, string signer);

    [LoggerMessage(LogLevel.Warning, "Could not {Action}, and will try again. {Cause}")]
    public static partial void WillRetry(this ILogger logger, string action, string cause);

    [LoggerMessage(LogLevel.Error, "The indexer sent an item that could not be read, and it is skipped: {Item}")]
    public static partial void ItemSkipped(this ILogger logger, string item, Exception exception);

    [LoggerMessage(LogLevel.Error, "More open orders share one expiry than the indexer lists at once, so some placed elsewhere may be missing.")]
    public static partial void OrdersMissing(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "The indexer's stream sent an error: {Error}")]
    public static partial void StreamError(this ILogger logger, string error);
}
