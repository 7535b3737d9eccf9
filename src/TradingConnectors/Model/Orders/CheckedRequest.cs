namespace TradingConnectors;

/// <summary>A request as it would be sent, and why it cannot be, whatever the state of the account.</summary>
internal readonly record struct CheckedRequest(OrderRequest Terms, Refusal? Refusal);
