namespace TradingConnectors.Engine;

/// <summary>Committed: a market was listed, and takes orders from now on.</summary>
internal sealed record MarketAdded(MarketSpec Spec) : EngineEvent;

/// <summary>Committed: a market has another status.</summary>
internal sealed record MarketStatusChanged(MarketId Market, MarketStatus Status) : EngineEvent;

/// <summary>Committed: a change of status failed in its block.</summary>
internal sealed record StatusChangeFailed(MarketId Market, MarketStatus Status, ChainError Error) : EngineEvent;

/// <summary>Committed: a market has another oracle price.</summary>
internal sealed record OraclePriceChanged(MarketId Market, ulong Price) : EngineEvent;

/// <summary>Committed: an hour's funding was charged, at an eighth of this 8-hour rate. Longs pay when it is positive.</summary>
internal sealed record FundingRateApplied(MarketId Market, int RatePpm, ExactInt Index, ulong OraclePrice) : EngineEvent;

/// <summary>Optimistic and opt-in: the total at a price, zero if none is left, after a call that changed it.</summary>
internal sealed record BookLevelChanged(MarketId Market, OrderSide Side, PriceLevel Level) : EngineEvent;
