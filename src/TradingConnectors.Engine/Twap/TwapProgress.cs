namespace TradingConnectors.Engine;

/// <summary>The committed state of a TWAP, with its suborder while one is stored. It ends when a leg falls due and none remains.</summary>
internal sealed record TwapProgress(uint RemainingLegs, Quantums RemainingQuantums, BlockTime NextLegAt, Order? Suborder);
