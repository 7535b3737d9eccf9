namespace TradingConnectors.Strategies;

/// <summary>The terms that a strategy has asked an order to be modified to, and when it asked.</summary>
internal sealed record PendingChange(decimal Amount, decimal Price, DateTimeOffset AskedAt);
