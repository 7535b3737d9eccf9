namespace TradingConnectors.Dydx;

/// <summary>A stateful order's transaction that no block is known to hold, and the height at which it went out.</summary>
internal sealed record PendingTransaction(string Hash, uint SentAt);
