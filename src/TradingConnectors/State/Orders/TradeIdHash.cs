using System.Runtime.InteropServices;

namespace TradingConnectors.State;

/// <summary>
/// Stands for a trade id within one order and one process, as two independent hashes of 32 bits. An old order that held each
/// new id itself would have to be visited by every garbage collection, so a fill would cost more the more orders are open.
/// </summary>
internal readonly record struct TradeIdHash(int First, int Second)
{
    public static TradeIdHash Of(string tradeId)
    {
        var second = default(HashCode);
        second.AddBytes(MemoryMarshal.AsBytes(tradeId.AsSpan()));
        return new(tradeId.GetHashCode(StringComparison.Ordinal), second.ToHashCode());
    }
}
