namespace TradingConnectors;

/// <summary>A strategy cannot start or go on, as when its saved state does not fit its class. The message names the cause.</summary>
public sealed class StrategyException : ConnectorException
{
    internal StrategyException(string message, Exception? cause)
        : base(message, cause)
    {
    }
}
