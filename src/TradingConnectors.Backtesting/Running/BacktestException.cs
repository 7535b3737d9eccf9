namespace TradingConnectors.Backtesting;

/// <summary>A backtest cannot run or would not be repeatable, as when its period holds no data or its code waits on the real clock. The message names the cause.</summary>
public sealed class BacktestException : ConnectorException
{
    internal BacktestException(string message)
        : base(message, null)
    {
    }
}
