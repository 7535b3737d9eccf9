namespace TradingConnectors.Engine;

/// <summary>Something that happened. An optimistic event tells of the book between blocks; a committed one is final.</summary>
internal abstract record EngineEvent;

/// <summary>Optimistic: the order joined the back of its level. An order that traded does so again after the block.</summary>
internal sealed record OrderRested(Order Order) : EngineEvent;

/// <summary>Optimistic: two orders traded. The next block commits the fill.</summary>
internal sealed record OrdersMatched(Fill Fill) : EngineEvent;

/// <summary>
/// Optimistic: the order left the book, or never reached it, with a part unfilled. A short-term order that traded
/// since the last block is placed again after the next, and so may come back.
/// </summary>
internal sealed record OrderRemoved(Order Order, RemovalReason Reason) : EngineEvent;

/// <summary>Committed: a fill moved collateral and positions.</summary>
internal sealed record FillCommitted(Fill Fill) : EngineEvent;

/// <summary>Committed: a stateful order entered state.</summary>
internal sealed record OrderStored(Order Order) : EngineEvent;

/// <summary>Committed: a stateful order left state, after all its fills. There is no reason if it was filled completely.</summary>
internal sealed record OrderDeleted(Order Order, RemovalReason? Reason) : EngineEvent;

/// <summary>Committed: a stateful placement that had been admitted failed in its block.</summary>
internal sealed record PlacementFailed(Order Order, ChainError Error) : EngineEvent;

/// <summary>Committed: a stateful cancel that had been admitted failed in its block.</summary>
internal sealed record CancellationFailed(OrderId Id, ChainError Error) : EngineEvent;
