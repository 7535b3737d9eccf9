using Microsoft.Extensions.Logging;

namespace TradingConnectors.ZeroMq;

internal static partial class ZeroMqLog
{
    [LoggerMessage(1, LogLevel.Warning, "The ZeroMQ publisher of {Connector} fell behind, and skips the events from {Sequence} until now.")]
    public static partial void FellBehind(this ILogger logger, string connector, long sequence);
}
