namespace TradingConnectors.Engine;

/// <summary>
/// Committed: what a position earned in an hour's funding, negative if it pays, in exact millionths of a quote
/// quantum. It counts in net collateral at once, and reaches the USDC balance with <see cref="FundingSettled"/>.
/// </summary>
internal sealed record FundingAccrued(SubaccountId Subaccount, MarketId Market, ExactInt Position, int RatePpm, ExactInt Millionths) : EngineEvent;

/// <summary>Committed: all the funding that a subaccount had accrued moved to its USDC, rounded down to these quote quantums.</summary>
internal sealed record FundingSettled(SubaccountId Subaccount, ExactInt Usdc) : EngineEvent;

/// <summary>Committed and opt-in: a subaccount's USDC and open positions, after a block or a transfer that changed them.</summary>
internal sealed record SubaccountChanged(SubaccountId Subaccount, ExactInt Usdc, IReadOnlyDictionary<MarketId, ExactInt> Positions) : EngineEvent;
