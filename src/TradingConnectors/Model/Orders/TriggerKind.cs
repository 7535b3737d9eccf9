namespace TradingConnectors;

/// <summary>Which way the price has to move for an order to start. Later versions may add values.</summary>
public enum TriggerKind
{
    /// <summary>A sell starts at or below the trigger price, and a buy at or above it.</summary>
    StopLoss,

    /// <summary>A sell starts at or above the trigger price, and a buy at or below it.</summary>
    TakeProfit,
}
