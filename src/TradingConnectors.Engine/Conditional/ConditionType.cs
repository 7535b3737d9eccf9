namespace TradingConnectors.Engine;

/// <summary>What a conditional order waits for, numbered as on the chain.</summary>
internal enum ConditionType
{
    None = 0,

    /// <summary>A sell fires at or below its trigger, and a buy at or above.</summary>
    StopLoss = 1,

    /// <summary>A sell fires at or above its trigger, and a buy at or below.</summary>
    TakeProfit = 2,
}
