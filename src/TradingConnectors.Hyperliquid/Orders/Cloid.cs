using System.Security.Cryptography;

namespace TradingConnectors.Hyperliquid;

/// <summary>The id that an order is placed with: <c>0x</c> and 32 lower-case hexadecimal digits.</summary>
internal static class Cloid
{
    /// <summary>A random id, which no restart and no other process repeats.</summary>
    public static string New()
    {
        Span<byte> random = stackalloc byte[16];
        Span<char> digits = stackalloc char[32];
        RandomNumberGenerator.Fill(random);
        Convert.TryToHexStringLower(random, digits, out _);
        return string.Concat("0x", digits);
    }
}
