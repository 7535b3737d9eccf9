using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>An order named by its oid or, failing that, by its cloid.</summary>
internal readonly record struct OrderTarget(ulong? Oid, string? Cloid);

/// <summary>Replaces orders. Without the flag <c>a</c>, a replacement is placed only if its order was cancelled.</summary>
internal sealed class BatchModifyAction(IReadOnlyList<(OrderTarget Old, OrderEntry New)> modifies) : ExchangeAction
{
    public override void Write(ref MessagePackWriter writer)
    {
        WriteHeader(ref writer, "batchModify"u8, otherKeys: 1);
        writer.WriteString("modifies"u8);
        writer.WriteArrayHeader(modifies.Count);
        foreach (var (old, replacement) in modifies)
        {
            writer.WriteMapHeader(2);
            writer.WriteString("oid"u8);
            if (old.Oid is { } oid)
            {
                writer.Write(oid);
            }
            else
            {
                writer.Write(old.Cloid);
            }

            writer.WriteString("order"u8);
            replacement.Write(ref writer);
        }
    }
}
