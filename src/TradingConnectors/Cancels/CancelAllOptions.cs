namespace TradingConnectors;

/// <summary>Which orders to cancel, and how long to wait.</summary>
public sealed class CancelAllOptions : CancelOptions
{
    /// <summary>Only the orders of this market; null means every market.</summary>
    public string? TradingPair { get; init; }

    /// <summary>Whether orders that were placed elsewhere are cancelled too.</summary>
    public bool IncludeExternal { get; init; }
}
