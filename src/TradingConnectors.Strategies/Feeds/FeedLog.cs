using Microsoft.Extensions.Logging;

namespace TradingConnectors.Strategies;

internal static partial class FeedLog
{
    [LoggerMessage(1, LogLevel.Warning, "The strategy is without {Feed} on {Connector}, and will ask again: {Cause}")]
    public static partial void FeedFailed(this ILogger logger, string feed, string connector, string cause);
}
