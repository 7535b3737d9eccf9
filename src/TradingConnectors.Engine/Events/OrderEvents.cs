namespace TradingConnectors.Engine;

/// <summary>Optimistic: the order joined the back of its level. An order that traded does so again after the block.</summary>
internal sealed record OrderRested(Order Order) : EngineEvent;

/// <summary>
/// Optimistic: the order left the book, or never reached it, with a part unfilled. A short-term order that traded
/// since the last block is placed again after the next, and so may come back. So may a stored order, in a restart.
/// </summary>
internal sealed record OrderRemoved(Order Order, RemovalReason Reason) : EngineEvent;

/// <summary>Committed: a long-term, conditional or TWAP order, or a TWAP's suborder, entered state.</summary>
internal sealed record OrderStored(Order Order) : EngineEvent;

/// <summary>Committed: a conditional order's price was reached. It meets the book after this block.</summary>
internal sealed record OrderTriggered(Order Order) : EngineEvent;

/// <summary>
/// Committed: a stateful order left state, after all its fills. There is no reason if it was filled completely.
/// This is also the end of a TWAP, which counts as expired if it ran its course unfinished.
/// </summary>
internal sealed record OrderDeleted(Order Order, RemovalReason? Reason) : EngineEvent;

/// <summary>Committed: a stateful placement that had been admitted failed in its block.</summary>
internal sealed record PlacementFailed(Order Order, ChainError Error) : EngineEvent;

/// <summary>Committed: a stateful cancel that had been admitted failed in its block.</summary>
internal sealed record CancellationFailed(OrderId Id, ChainError Error) : EngineEvent;

/// <summary>Committed: the message at this index failed in its block, so none of the transaction took effect.</summary>
internal sealed record TransactionFailed(IReadOnlyList<StatefulMessage> Transaction, int Index, ChainError Error) : EngineEvent;

/// <summary>Committed: a TWAP's leg was stored as the suborder in <paramref name="Progress"/>.</summary>
internal sealed record TwapLegPlaced(Order Twap, TwapProgress Progress) : EngineEvent;

/// <summary>Committed: a leg failed a check, or met an unexpected exception. The TWAP is deleted next.</summary>
internal sealed record TwapLegFailed(Order Twap, ChainError? Error, Exception? Fault) : EngineEvent;
