namespace TradingConnectors.Dydx;

/// <summary>Which orders to list. A bound on the good-til block selects short-term orders, and one on the time stateful ones.</summary>
internal sealed record OrderFilter(string Statuses, string? Type = null, uint? UpToBlock = null, DateTimeOffset? UpToTime = null);
