using Microsoft.Extensions.Logging;

namespace TradingConnectors.Transport;

internal static partial class SocketLog
{
    [LoggerMessage(LogLevel.Warning, "The stream at {Host} is down: {Cause}. Reconnecting in {Delay}.")]
    public static partial void Reconnecting(this ILogger logger, string host, string cause, TimeSpan delay);

    [LoggerMessage(LogLevel.Warning, "The subscription to {Key} failed: {Cause}.")]
    public static partial void SubscriptionFailed(this ILogger logger, string key, string cause);

    [LoggerMessage(LogLevel.Error, "The subscription to {Key} is given up: {Cause}.")]
    public static partial void SubscriptionGivenUp(this ILogger logger, string key, string cause);

    [LoggerMessage(LogLevel.Error, "A stream handler threw. The connection carries on.")]
    public static partial void HandlerFailed(this ILogger logger, Exception exception);
}
