using TradingConnectors.Dydx.Protos.Clob;

namespace TradingConnectors.Dydx;

/// <summary>The subaccount that a venue trades, and the names of its orders on the chain and on the indexer.</summary>
internal sealed class Subaccount(string owner, uint number)
{
    private readonly string _indexerId = IndexerIds.Subaccount(owner, number);

    public string Owner => owner;

    public uint Number => number;

    public SubaccountId OnChain { get; } = new() { Owner = owner, Number = number };

    /// <summary>The address and the number, as the stream names a subaccount.</summary>
    public string Name { get; } = FormattableString.Invariant($"{owner}/{number}");

    public OrderId ChainIdOf(OrderKey key) =>
        new() { SubaccountId = OnChain, ClientId = key.ClientId, OrderFlags = (uint)key.Kind, ClobPairId = key.ClobPairId };

    public ExchangeOrderId IndexerIdOf(OrderKey key) => new(IndexerIds.Order(_indexerId, key.ClientId, key.ClobPairId, (uint)key.Kind));
}
