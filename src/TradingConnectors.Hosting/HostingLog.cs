using Microsoft.Extensions.Logging;

namespace TradingConnectors.Hosting;

internal static partial class HostingLog
{
    [LoggerMessage(1, LogLevel.Error, "The publisher {Publisher} of {Connector} has failed. Trading is not affected.")]
    public static partial void PublisherFailed(this ILogger logger, string publisher, string connector, Exception error);

    [LoggerMessage(2, LogLevel.Warning, "Order {Order} ({ExchangeOrder}) of {Connector} may still be live on the exchange.")]
    public static partial void OrderLeft(this ILogger logger, ClientOrderId order, ExchangeOrderId? exchangeOrder, string connector);
}
