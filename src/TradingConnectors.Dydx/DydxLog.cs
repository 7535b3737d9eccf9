using Microsoft.Extensions.Logging;

namespace TradingConnectors.Dydx;

internal static partial class DydxLog
{
    [LoggerMessage(LogLevel.Information, "Connected to {ChainId} through {Node} and {Indexer} for subaccount {Owner}/{Number}, signing as {Signer}.")]
    public static partial void Connected(this ILogger logger, string chainId, string node, string indexer, string owner, uint number, string signer);

    [LoggerMessage(LogLevel.Information, "Connected to {ChainId} through {Node} and {Indexer} without a key, to watch {Subject}.")]
    public static partial void ConnectedWithoutKey(this ILogger logger, string chainId, string node, string indexer, string subject);

    [LoggerMessage(LogLevel.Warning, "Could not {Action}, and will try again. {Cause}")]
    public static partial void WillRetry(this ILogger logger, string action, string cause);

    [LoggerMessage(LogLevel.Error, "The indexer sent an item that could not be read, and it is skipped: {Item}")]
    public static partial void ItemSkipped(this ILogger logger, string item, Exception exception);

    [LoggerMessage(LogLevel.Error, "More open orders share one expiry than the indexer lists at once, so some placed elsewhere may be missing.")]
    public static partial void OrdersMissing(this ILogger logger);

    [LoggerMessage(LogLevel.Warning, "Could not {Action}, and goes on without it. {Cause}")]
    public static partial void GoesOnWithout(this ILogger logger, string action, string cause);

    [LoggerMessage(LogLevel.Warning, "Calls go to the node at {Next} from now on. {Cause}")]
    public static partial void NodeChanged(this ILogger logger, string next, string cause);

    [LoggerMessage(LogLevel.Warning, "The node at {Node} keeps refusing calls after {Calls} in a minute, which is taken as its limit for 10 minutes. Set DydxRateLimits.NodeCallsPerMinute.")]
    public static partial void NodeLimitLearned(this ILogger logger, string node, int calls);

    [LoggerMessage(LogLevel.Warning, "The stream has said nothing of {Feed} although it has changed, so it is withdrawn and asked for afresh.")]
    public static partial void FeedSilent(this ILogger logger, string feed);

    [LoggerMessage(LogLevel.Warning, "The indexer's stream sent an error: {Error}")]
    public static partial void StreamError(this ILogger logger, string error);
}
