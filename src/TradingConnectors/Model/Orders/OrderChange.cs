namespace TradingConnectors;

/// <summary>New terms for a resting order.</summary>
public sealed record OrderChange
{
    /// <summary>The order to change. It keeps this id.</summary>
    public required ClientOrderId ClientOrderId { get; init; }

    /// <summary>The new total, which includes what has executed so far; null keeps it.</summary>
    public decimal? Amount { get; init; }

    /// <summary>The new limit; null keeps it.</summary>
    public decimal? Price { get; init; }
}
