using System.Globalization;
using System.Numerics;

namespace TradingConnectors.Cli;

/// <summary>
/// The value of a written number: digits without trailing zeros, times a power of ten. So 1200, 1200.0 and 1.2e3 are
/// equal, and a huge exponent costs nothing.
/// </summary>
internal readonly record struct ExactNumber(BigInteger Digits, long Exponent)
{
    public const int MaxDigits = 100;

    /// <summary>Null if it would take more than <see cref="MaxDigits"/> digits to write out.</summary>
    /// <param name="text">Known to be a number.</param>
    public static ExactNumber? Parse(string text)
    {
        var parts = text.Split('e', 'E');
        var point = parts[0].IndexOf('.');
        var places = point < 0 ? 0 : parts[0].Length - point - 1;
        var written = parts[0].Replace(".", "").TrimStart('-', '+', '0');
        var digits = written.TrimEnd('0');
        if (digits.Length == 0)
        {
            return default(ExactNumber);
        }

        var power = 0;
        if (parts.Length > 1 && !int.TryParse(parts[1], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out power))
        {
            return null;
        }

        var exponent = (long)power - places + written.Length - digits.Length;
        if (digits.Length + Math.Abs(exponent) > MaxDigits)
        {
            return null;
        }

        var magnitude = BigInteger.Parse(digits, CultureInfo.InvariantCulture);
        return new(text[0] == '-' ? -magnitude : magnitude, exponent);
    }

    /// <summary>Null if it is not whole.</summary>
    public BigInteger? ToInteger() => Exponent < 0 ? null : Digits * BigInteger.Pow(10, (int)Exponent);
}
