namespace TradingConnectors;

/// <summary>How a budget treats an order that does not fit.</summary>
public sealed class BudgetOptions
{
    /// <summary>Whether it gets the largest amount that does fit. By default it gets zero.</summary>
    public bool Shrink { get; init; }
}
