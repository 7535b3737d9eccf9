namespace TradingConnectors.Local;

/// <summary>A market's funding rate for one hour, and the price that it was paid on.</summary>
internal sealed record PastFunding(DateTimeOffset Time, decimal Rate, decimal Price);
