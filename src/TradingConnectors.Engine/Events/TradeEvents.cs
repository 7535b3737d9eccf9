namespace TradingConnectors.Engine;

/// <summary>Optimistic: two orders traded, of which the taker may be a liquidation. The next block commits the fill.</summary>
internal sealed record OrdersMatched(Fill Fill) : EngineEvent;

/// <summary>Committed: a fill moved collateral and positions.</summary>
internal sealed record FillCommitted(Fill Fill) : EngineEvent;

/// <summary>Optimistic: two positions were closed against each other, off the book. The next block commits it.</summary>
internal sealed record PositionsOffset(Offset Offset) : EngineEvent;

/// <summary>Committed: deleveraging or final settlement moved collateral and positions.</summary>
internal sealed record OffsetCommitted(Offset Offset) : EngineEvent;

/// <summary>A restart lost a <see cref="Fill"/> or an <see cref="Offset"/> that no block had committed.</summary>
internal sealed record TradeDiscarded(Trade Trade) : EngineEvent;
