namespace TradingConnectors;

/// <summary>The connector could not do what was asked. The message is one sentence that names the cause.</summary>
public class ConnectorException : Exception
{
    /// <summary>For the errors of a venue or a publisher, so that one <c>catch</c> covers them.</summary>
    protected internal ConnectorException(string message, Exception? innerException)
        : base(message, innerException)
    {
    }
}
