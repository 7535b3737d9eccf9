using System.Security.Cryptography;

namespace TradingConnectors.Hyperliquid;

/// <summary>The id that an order is placed with: <c>0x</c> and 32 lower-case hexadecimal digits.</summary>
internal static class Cloid
{
    private const int PrefixDigits = 8;

    /// <summary>A random beginning for the ids of one venue, by which it knows its own orders without remembering them.</summary>
    public static string NewPrefix() => "0x" + RandomNumberGenerator.GetHexString(PrefixDigits, lowercase: true);

    /// <summary>An id with 96 random bits of its own, which no restart and no other process repeats.</summary>
    public static string New(string prefix)
    {
        Span<char> digits = stackalloc char[32 - PrefixDigits];
        RandomNumberGenerator.GetHexString(digits, lowercase: true);
        return string.Concat(prefix, digits);
    }

    /// <summary>An id for a ticket whose order has no cloid on the exchange.</summary>
    public static string Unsent() => New(NewPrefix());
}
