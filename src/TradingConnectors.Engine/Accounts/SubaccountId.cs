namespace TradingConnectors.Engine;

/// <summary>The unit that holds collateral and positions. Any name that is not empty serves as an owner.</summary>
internal readonly record struct SubaccountId(string Owner, uint Number);
