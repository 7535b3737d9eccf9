using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>Opens a block's committed events, which <see cref="BlockCommitted"/> closes.</summary>
internal sealed record BlockBegan(Block Block) : EngineEvent;

/// <summary>Optimistic: a short-term order passed its checks, and meets the book next.</summary>
internal sealed record OrderAdmitted(Order Order) : EngineEvent;

/// <summary>Optimistic: a short-term cancel was admitted, whether or not it removed an order.</summary>
internal sealed record CancelAdmitted(OrderId Id) : EngineEvent;

/// <summary>Optimistic: an order's latest match is a proposer's, and the indexer's node still believes in this total.</summary>
internal sealed record MatchUnseen(Order Order, Quantums Total) : EngineEvent;

/// <summary>Committed: the 8-hour rate that this hour's samples give so far.</summary>
internal sealed record FundingForecast(MarketId Market, int RatePpm) : EngineEvent;

/// <summary>Committed: a market was listed under this name, which the engine does not know.</summary>
internal sealed record MarketListed(string Ticker, MarketSpec Spec) : EngineEvent;

/// <summary>The forecasts just before were set from outside, and are published without the usual wait.</summary>
internal sealed record FundingForced : EngineEvent;
