using System.Security.Cryptography;
using System.Text;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>A block's height, and its time in Unix milliseconds.</summary>
internal readonly record struct Block(long Height, long Time)
{
    /// <summary>Stands in for the hash of a part that the sandbox does not build.</summary>
    public byte[] HashOf(string part) => SHA256.HashData(Encoding.UTF8.GetBytes($"{part} {Height} {Time}"));
}
