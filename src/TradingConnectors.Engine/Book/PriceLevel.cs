namespace TradingConnectors.Engine;

/// <summary>All that rests at one price. The total can exceed what one order holds.</summary>
internal readonly record struct PriceLevel(Subticks Price, UInt128 Size);
