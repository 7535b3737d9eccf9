using System.Globalization;
using MessagePack;

namespace TradingConnectors.Hyperliquid;

/// <summary>The one spelling of a price or size that the exchange hashes. With any other, the signature recovers to the wrong address.</summary>
internal static class WireDecimal
{
    private const int MaxDecimals = 8;

    // A decimal has at most 29 digits, a point and a leading zero.
    private const int MaxLength = 31;

    /// <summary>Writes a string of plain digits, with no sign, exponent, trailing zero or trailing point.</summary>
    public static void Write(ref MessagePackWriter writer, decimal value)
    {
        if (value < 0 || decimal.Round(value, MaxDecimals) != value)
        {
            throw new ArgumentException(FormattableString.Invariant($"Hyperliquid takes no number that is negative or has over {MaxDecimals} decimals, such as {value}."));
        }

        Span<byte> buffer = stackalloc byte[MaxLength];
        value.TryFormat(buffer, out var length, default, CultureInfo.InvariantCulture);
        ReadOnlySpan<byte> text = value.Scale == 0 ? buffer[..length] : buffer[..length].TrimEnd((byte)'0').TrimEnd((byte)'.');
        writer.WriteStringHeader(text.Length);
        text.CopyTo(writer.GetSpan(text.Length));
        writer.Advance(text.Length);
    }
}
