using Microsoft.Extensions.Logging;

namespace TradingConnectors.Nats;

internal static partial class NatsLog
{
    [LoggerMessage(1, LogLevel.Information, "Publishing the events of {Connector} to NATS, after event {Sequence}.")]
    public static partial void Resumed(this ILogger logger, string connector, long sequence);

    [LoggerMessage(2, LogLevel.Warning, "The events of {Connector} are not reaching NATS; it will be tried again: {Cause}")]
    public static partial void WillRetry(this ILogger logger, string connector, string cause);

    [LoggerMessage(3, LogLevel.Warning, "Consumers on NATS will miss events of {Connector}: {Cause}")]
    public static partial void Skipped(this ILogger logger, string connector, string cause);

    [LoggerMessage(4, LogLevel.Warning, "{Connector} has stopped, and NATS may lack its last events. The next run with this journal sends them.")]
    public static partial void NotDrained(this ILogger logger, string connector);

    [LoggerMessage(5, LogLevel.Error, "The events of {Connector} no longer go to NATS: {Cause}")]
    public static partial void GaveUp(this ILogger logger, string connector, string cause);
}
