using System.Security.Cryptography;
using Google.Protobuf;

namespace TradingConnectors.Dydx;

/// <summary>An encoded <c>TxRaw</c>.</summary>
internal readonly record struct SignedTransaction(ByteString Bytes)
{
    /// <summary>The name by which a node knows these bytes.</summary>
    public string Hash => Convert.ToHexString(SHA256.HashData(Bytes.Span));
}
