namespace TradingConnectors;

/// <summary>The connector could not do what was asked. The message is one sentence that names the cause.</summary>
public class ConnectorException : Exception
{
    internal ConnectorException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }
}
