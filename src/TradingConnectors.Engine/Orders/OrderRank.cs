using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace TradingConnectors.Engine;

/// <summary>Decides which of two short-term orders with one id supersedes the other.</summary>
internal static class OrderRank
{
    public static bool CanReplace(Order replacement, Order existing)
    {
        if (replacement.Side != existing.Side
            || replacement.TimeInForce != existing.TimeInForce
            || replacement.ReduceOnly != existing.ReduceOnly)
        {
            return false;
        }

        if (replacement.GoodTilBlock != existing.GoodTilBlock)
        {
            return replacement.GoodTilBlock > existing.GoodTilBlock;
        }

        return SHA256.HashData(Encode(replacement)).AsSpan().SequenceCompareTo(SHA256.HashData(Encode(existing))) > 0;
    }

    /// <summary>The chain's protobuf encoding of a short-term order, in which fields that are zero are left out.</summary>
    public static byte[] Encode(Order order)
    {
        List<byte> subaccount = [];
        AddBytes(subaccount, 1, [.. Encoding.UTF8.GetBytes(order.Id.Subaccount.Owner)]);
        AddNumber(subaccount, 2, order.Id.Subaccount.Number);

        List<byte> id = [];
        AddBytes(id, 1, subaccount);
        AddFixed32(id, 2, order.Id.ClientId);
        AddNumber(id, 4, order.Id.Market.Value);

        List<byte> message = [];
        AddBytes(message, 1, id);
        AddNumber(message, 2, (ulong)order.Side);
        AddNumber(message, 3, order.Size.Value);
        AddNumber(message, 4, order.Price.Value);
        AddNumber(message, 5, (ulong)order.GoodTilBlock.Value);
        AddNumber(message, 7, (ulong)order.TimeInForce);
        AddNumber(message, 8, order.ReduceOnly ? 1u : 0u);
        AddNumber(message, 9, order.ClientMetadata);
        AddPartners(message, order);
        return [.. message];
    }

    private static void AddPartners(List<byte> message, Order order)
    {
        if (order.Builder is { } builder)
        {
            List<byte> code = [];
            AddBytes(code, 1, [.. Encoding.UTF8.GetBytes(builder.Address)]);
            AddNumber(code, 2, builder.FeePpm);
            AddBytes(message, 13, code);
        }

        if (order.Router is { } router)
        {
            AddBytes(message, 14, [.. Encoding.UTF8.GetBytes(router)]);
        }
    }

    private static void AddNumber(List<byte> message, int field, ulong value)
    {
        if (value != 0)
        {
            message.Add((byte)(field << 3));
            AddVarint(message, value);
        }
    }

    private static void AddFixed32(List<byte> message, int field, uint value)
    {
        if (value != 0)
        {
            Span<byte> bytes = stackalloc byte[sizeof(uint)];
            BinaryPrimitives.WriteUInt32LittleEndian(bytes, value);
            message.Add((byte)((field << 3) | 5));
            message.AddRange(bytes);
        }
    }

    private static void AddBytes(List<byte> message, int field, List<byte> bytes)
    {
        message.Add((byte)((field << 3) | 2));
        AddVarint(message, (ulong)bytes.Count);
        message.AddRange(bytes);
    }

    private static void AddVarint(List<byte> message, ulong value)
    {
        for (; value >= 0x80; value >>= 7)
        {
            message.Add((byte)((value & 0x7F) | 0x80));
        }

        message.Add((byte)value);
    }
}
