using Microsoft.Extensions.Logging;

namespace TradingConnectors.Telemetry;

/// <summary>Every line that the core logs.</summary>
internal static partial class Log
{
    /// <summary>Writes the line that an effect calls for, if any.</summary>
    public static void Write(this ILogger logger, object effect, string venue)
    {
        Action? write = effect switch
        {
            OrderUnconfirmed raised => () => logger.Unconfirmed(raised.ClientOrderId, raised.Message),
            FeedChanged { IsStale: true } raised => () => logger.FeedStale(raised.Message),
            LossLimitReached raised => () => logger.LossLimitReached(raised.Message),
            LogLine.Ready => () => logger.Ready(venue),
            LogLine.NotReady line => () => logger.NotReady(venue, line.Cause),
            LogLine.StreamLost line => () => logger.StreamLost(venue, line.Cause),
            LogLine.Overfilled line => () => logger.Overfilled(line.Order, line.Executed, line.Amount),
            LogLine.FillOfFailedOrder line => () => logger.FillOfFailedOrder(line.TradeId, line.Order),
            LogLine.ImpossibleFill line => () => logger.ImpossibleFill(line.Fill),
            LogLine.FillsOverdue line => () => logger.FillsOverdue(line.Order),
            LogLine.ListedAfterEnd line => () => logger.ListedAfterEnd(line.Order),
            LogLine.PositionCorrected line => () => logger.PositionCorrected(line.Pair, line.Tracked, line.Reported),
            LogLine.PairHeldBack line => () => logger.PairHeldBack(line.Order, line.Pair),
            LogLine.ModeChanged line => () => logger.ModeChanged(line.Mode),
            LogLine.JournalFailed line => () => logger.JournalFailed(line.Cause),
            LogLine.JournalRecovered => logger.JournalRecovered,
            _ => null,
        };
        write?.Invoke();
    }

    [LoggerMessage(1, LogLevel.Debug, "{Event}")]
    public static partial void Published(this ILogger logger, ConnectorEvent @event);

    [LoggerMessage(2, LogLevel.Information, "Ready to trade on {Venue}.")]
    public static partial void Ready(this ILogger logger, string venue);

    [LoggerMessage(3, LogLevel.Warning, "The stream of {Venue} is lost: {Cause}")]
    public static partial void StreamLost(this ILogger logger, string venue, string cause);

    [LoggerMessage(4, LogLevel.Warning, "Order {Order} is unconfirmed: {Cause}")]
    public static partial void Unconfirmed(this ILogger logger, ClientOrderId order, string cause);

    [LoggerMessage(5, LogLevel.Warning, "Could not {Action}; it will be tried again: {Cause}")]
    public static partial void WillRetry(this ILogger logger, string action, string cause);

    [LoggerMessage(6, LogLevel.Warning, "Order {Order} has executed {Executed}, more than its amount of {Amount}.")]
    public static partial void Overfilled(this ILogger logger, ClientOrderId order, decimal executed, decimal amount);

    [LoggerMessage(7, LogLevel.Error, "Trade {TradeId} names order {Order}, which the exchange had refused. It is reported as an external fill.")]
    public static partial void FillOfFailedOrder(this ILogger logger, string tradeId, ClientOrderId order);

    [LoggerMessage(8, LogLevel.Warning, "The fills of {Pair} add up to {Tracked}, but the exchange holds {Reported}. The exchange's position is taken.")]
    public static partial void PositionCorrected(this ILogger logger, string pair, decimal tracked, decimal reported);

    [LoggerMessage(9, LogLevel.Error, "A listener threw.")]
    public static partial void ListenerThrew(this ILogger logger, Exception error);

    [LoggerMessage(10, LogLevel.Error, "A subscriber fell too far behind, and its stream ends after event {Sequence}.")]
    public static partial void SubscriberOverflowed(this ILogger logger, long sequence);

    [LoggerMessage(11, LogLevel.Error, "The venue reported a fill with an impossible price or amount, which is ignored: {Fill}")]
    public static partial void ImpossibleFill(this ILogger logger, FillReport fill);

    [LoggerMessage(12, LogLevel.Warning, "Order {Order} has traded, and the exchange has still not shown all of its fills.")]
    public static partial void FillsOverdue(this ILogger logger, ClientOrderId order);

    [LoggerMessage(13, LogLevel.Warning, "Stopped with {Count} orders still live or unconfirmed.")]
    public static partial void StoppedWithOrders(this ILogger logger, int count);

    [LoggerMessage(14, LogLevel.Error, "A background task failed.")]
    public static partial void WorkFailed(this ILogger logger, Exception error);

    [LoggerMessage(15, LogLevel.Error, "Order {Order} has ended, but the exchange keeps listing it as open. It is adopted under a new id.")]
    public static partial void ListedAfterEnd(this ILogger logger, ClientOrderId order);

    [LoggerMessage(16, LogLevel.Warning, "The position of {Amount} in {Pair} has lost its stop-loss, which was cancelled as the connector stopped. Set KeepProtectiveOrdersOnStop or KeepOnStop to keep it.")]
    public static partial void PositionUnprotected(this ILogger logger, decimal amount, string pair);

    [LoggerMessage(17, LogLevel.Warning, "The stop goes on without {Step}, which did not finish in time.")]
    public static partial void StopStepTimedOut(this ILogger logger, string step);

    [LoggerMessage(18, LogLevel.Warning, "Not ready to trade on {Venue}: {Cause}")]
    public static partial void NotReady(this ILogger logger, string venue, string cause);

    [LoggerMessage(19, LogLevel.Warning, "{Message}")]
    public static partial void FeedStale(this ILogger logger, string message);

    [LoggerMessage(20, LogLevel.Warning, "A call named a pair that is not listed, and so found nothing. {Cause}")]
    public static partial void UnlistedPairRead(this ILogger logger, string cause);

    [LoggerMessage(21, LogLevel.Warning, "Order {Order} from before the restart is still unconfirmed, so {Pair} takes only exits until it is resolved or abandoned.")]
    public static partial void PairHeldBack(this ILogger logger, ClientOrderId order, string pair);

    [LoggerMessage(22, LogLevel.Warning, "{Count} log lines were dropped, because the logger fell too far behind.")]
    public static partial void LinesDropped(this ILogger logger, int count);

    [LoggerMessage(50, LogLevel.Warning, "The trading mode is now {Mode}.")]
    public static partial void ModeChanged(this ILogger logger, TradingMode mode);

    [LoggerMessage(52, LogLevel.Error, "{Message} Only exits go out until trading is resumed.")]
    public static partial void LossLimitReached(this ILogger logger, string message);

    [LoggerMessage(51, LogLevel.Warning, "Telemetry was lost, and further losses are not logged: {Cause}")]
    public static partial void TelemetryLost(this ILogger logger, string cause);

    [LoggerMessage(30, LogLevel.Error, "The journal cannot be written, so all but exits fail and events are not journalled: {Cause}")]
    public static partial void JournalFailed(this ILogger logger, string cause);

    [LoggerMessage(31, LogLevel.Warning, "The journal can be written again, and has caught up.")]
    public static partial void JournalRecovered(this ILogger logger);
}
