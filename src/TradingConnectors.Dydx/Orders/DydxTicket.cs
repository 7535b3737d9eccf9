using System.Text.Json;
using TradingConnectors.Venues;

namespace TradingConnectors.Dydx;

/// <summary>
/// All that cancelling an order and resolving its outcome need, as plain data. It holds for every copy that is ever signed, so a
/// new copy needs no new commit. The wire id is the indexer's id.
/// </summary>
internal sealed class DydxTicket : OrderTicket
{
    private volatile uint _signedFor;

    public required uint ClientId { get; init; }

    public required uint ClobPairId { get; init; }

    public required uint OrderFlags { get; init; }

    /// <summary>A block that was committed before the order was signed. What is older belongs to an earlier order with the same id.</summary>
    public required uint FirstBlock { get; init; }

    /// <summary>No copy has a later good-til block or, if the order is stateful, a later timeout height.</summary>
    public required uint LastBlock { get; init; }

    /// <summary>The expiry of a stateful order in Unix seconds; zero for a short-term one.</summary>
    public required uint GoodTilBlockTime { get; init; }

    public static DydxTicket Restore(string wireId, string? saved)
    {
        var kept = JsonSerializer.Deserialize(saved ?? "null", WireJson.Default.SavedTicket) ?? throw new JsonException("A ticket is empty.");
        return new DydxTicket
        {
            WireId = wireId,
            ExchangeOrderId = new ExchangeOrderId(wireId),
            ClientId = kept.ClientId,
            ClobPairId = kept.ClobPairId,
            OrderFlags = kept.OrderFlags,
            FirstBlock = kept.FirstBlock,
            LastBlock = kept.LastBlock,
            GoodTilBlockTime = kept.GoodTilBlockTime,
        };
    }

    /// <summary>The only copy that can run has this good-til block, and no other will be signed. A restart need wait no longer.</summary>
    public void Narrow(uint goodTilBlock)
    {
        if (_signedFor != goodTilBlock)
        {
            _signedFor = goodTilBlock;
            NoteChange();
        }
    }

    protected override string Save() => JsonSerializer.Serialize(
        new SavedTicket(ClientId, ClobPairId, OrderFlags, FirstBlock, _signedFor > 0 ? _signedFor : LastBlock, GoodTilBlockTime), WireJson.Default.SavedTicket);
}

/// <summary>The names of these members are a part of the journal's format.</summary>
internal sealed record SavedTicket(uint ClientId, uint ClobPairId, uint OrderFlags, uint FirstBlock, uint LastBlock, uint GoodTilBlockTime);
