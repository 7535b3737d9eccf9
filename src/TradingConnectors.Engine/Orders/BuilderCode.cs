namespace TradingConnectors.Engine;

/// <summary>The partner who built an order, and the fee that it asks. The engine checks both, and charges nothing.</summary>
internal sealed record BuilderCode(string Address, uint FeePpm);
