namespace TradingConnectors.Engine;

/// <summary>Cancels of one subaccount's short-term orders, all with the same expiry.</summary>
internal sealed record BatchCancellation(SubaccountId Subaccount, IReadOnlyList<CancelGroup> Groups, BlockHeight GoodTilBlock);

/// <summary>The part of a batch that concerns one market.</summary>
internal sealed record CancelGroup(MarketId Market, IReadOnlyList<uint> ClientIds);
