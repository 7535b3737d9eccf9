using System.Globalization;
using System.Security.Cryptography;

namespace TradingConnectors.Hyperliquid;

/// <summary>The id that an order is placed with: <c>0x</c> and 32 lower-case hexadecimal digits.</summary>
internal static class Cloid
{
    private const int PrefixDigits = 20;

    private static long _count;

    /// <summary>
    /// A beginning of 80 random bits for the ids of one venue, which no restart and no other process repeats. By it the venue
    /// knows its own orders without remembering them.
    /// </summary>
    public static string NewPrefix() => "0x" + RandomNumberGenerator.GetHexString(PrefixDigits, lowercase: true);

    /// <summary>The rest counts up, since asking the system for random bits would add a tenth to the time of signing.</summary>
    public static string New(string prefix) => string.Create(CultureInfo.InvariantCulture, $"{prefix}{Interlocked.Increment(ref _count):x12}");

    /// <summary>An id for a ticket whose order has no cloid on the exchange.</summary>
    public static string Unsent() => New(NewPrefix());
}
