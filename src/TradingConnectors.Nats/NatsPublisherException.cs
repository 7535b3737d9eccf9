namespace TradingConnectors.Nats;

/// <summary>Publishing has ended, because going on would lose or repeat events. Trading is not affected.</summary>
public sealed class NatsPublisherException : Exception
{
    internal NatsPublisherException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
