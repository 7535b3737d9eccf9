using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace TradingConnectors.Dydx;

/// <summary>The indexer's ids. Each is a version 5 UUID of facts that the chain knows, so an order's id is known before it is sent.</summary>
internal static class IndexerIds
{
    private const int UuidLength = 16;
    private const int MaxOnStack = 256;

    private static readonly byte[] Namespace = new Guid("0f9da948-a6fb-4c45-9edc-4685c3f3317d").ToByteArray(bigEndian: true);

    public static string Subaccount(string address, uint number) =>
        Uuid(string.Create(CultureInfo.InvariantCulture, $"{address}-{number}"));

    public static string Order(string subaccountId, uint clientId, uint clobPairId, uint orderFlags) =>
        Uuid(string.Create(CultureInfo.InvariantCulture, $"{subaccountId}-{clientId}-{clobPairId}-{orderFlags}"));

    /// <summary>Also the id of a public trade. The transaction index is -2 at the beginning of a block and -1 at its end.</summary>
    public static string Event(uint height, int transactionIndex, uint eventIndex) =>
        string.Create(CultureInfo.InvariantCulture, $"{height:x8}{transactionIndex + 2:x8}{eventIndex:x8}");

    public static string Fill(string eventId, bool isTaker) => Uuid($"{eventId}-{(isTaker ? "TAKER" : "MAKER")}");

    [SuppressMessage("Security", "CA5350", Justification = "Version 5 UUIDs are defined by SHA-1. They name things and protect nothing.")]
    private static string Uuid(string name)
    {
        Span<byte> hash = stackalloc byte[SHA1.HashSizeInBytes];
        var length = UuidLength + Encoding.UTF8.GetByteCount(name);
        var input = length <= MaxOnStack ? stackalloc byte[length] : new byte[length];
        Namespace.CopyTo(input);
        Encoding.UTF8.GetBytes(name, input[UuidLength..]);
        SHA1.HashData(input, hash);
        hash[6] = (byte)((hash[6] & 0x0F) | 0x50);
        hash[8] = (byte)((hash[8] & 0x3F) | 0x80);
        return new Guid(hash[..UuidLength], bigEndian: true).ToString();
    }
}
