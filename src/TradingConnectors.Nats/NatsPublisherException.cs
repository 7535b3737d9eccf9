namespace TradingConnectors.Nats;

/// <summary>Publishing has ended, because going on would lose or repeat events. Trading is not affected.</summary>
public sealed class NatsPublisherException : ConnectorException
{
    internal NatsPublisherException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
