namespace TradingConnectors;

/// <summary>Where the kill switch stands. Later versions may add values.</summary>
public enum TradingMode
{
    /// <summary>Orders go out within the risk limits.</summary>
    Active,

    /// <summary>Only reduce-only orders and spot sells go out, and no limit holds them back.</summary>
    ReduceOnly,

    /// <summary>No order goes out. Cancels do.</summary>
    Halted,
}
