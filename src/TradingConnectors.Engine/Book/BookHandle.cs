namespace TradingConnectors.Engine;

/// <summary>An order's place in a <see cref="LimitBook{T}"/>. It is void once the order leaves, and is then given to another.</summary>
internal readonly record struct BookHandle(int Index);
