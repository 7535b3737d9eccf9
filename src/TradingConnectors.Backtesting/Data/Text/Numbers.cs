using System.Globalization;

namespace TradingConnectors.Backtesting;

/// <summary>Reads numbers exactly, without their trailing zeros.</summary>
internal static class Numbers
{
    private const int MaxLength = 64;
    private const int DigitsInLong = 19;
    private const int GroupLength = 3;

    // A double is exact to 15 digits. If those end in three zeros, whatever follows them is its rounding error.
    private const int DigitsInDouble = 15;
    private const int NoiseZeros = 3;

    private const string GroupSpaces = " \u00a0\u202f\u2009'\u2019";

    /// <summary>Allows a sign, an exponent, and separators between well-formed groups of thousands.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char decimalSeparator, out decimal value) =>
        TryParsePlain(text, decimalSeparator, out value) || TryParseAny(text, decimalSeparator, out value);

    /// <summary>Allows only digits and one separator. Nearly every cell is like that, so this is the path that is tuned.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, char decimalSeparator, out decimal value)
    {
        value = 0;
        ulong digits = 0;
        var point = -1;
        for (var index = 0; index < text.Length; index++)
        {
            var digit = (uint)(text[index] - '0');
            if (digit <= 9)
            {
                digits = (digits * 10) + digit;
            }
            else if (text[index] == decimalSeparator && point < 0)
            {
                point = index;
            }
            else
            {
                return false;
            }
        }

        var scale = point < 0 ? 0 : text.Length - point - 1;
        while (scale > 0 && digits % 10 == 0)
        {
            digits /= 10;
            scale--;
        }

        if (text.Length > DigitsInLong || text.Length == (point < 0 ? 0 : 1) || (scale > 0 && digits >= 1_000_000_000_000_000))
        {
            return false;
        }

        value = new decimal((int)digits, (int)(digits >> 32), 0, isNegative: false, (byte)scale);
        return true;
    }

    /// <summary>The decimal separator that a number proves its file to use; null if it would be the same number, or valid, with either.</summary>
    public static char? SeparatorOf(ReadOnlySpan<char> text) => (TryParse(text, '.', out _), TryParse(text, ',', out _)) switch
    {
        (true, false) => '.',
        (false, true) => ',',
        _ => null,
    };

    public static decimal CheckPrice(decimal value, string name) =>
        value is > 0 and <= Decimals.Max ? value : throw new FormatException($"{name} is {Decimals.Text(value)}, but a price must be above zero and at most 1e14");

    public static decimal CheckAmount(decimal value, string name) =>
        value is >= 0 and <= Decimals.Max ? value : throw new FormatException($"{name} is {Decimals.Text(value)}, but an amount must be from zero to 1e14");

    public static decimal CheckRate(decimal value, string name) =>
        Math.Abs(value) < 1 ? value : throw new FormatException($"{name} is {Decimals.Text(value)}, but a funding rate must be a fraction between -1 and 1");

    private static bool TryParseAny(ReadOnlySpan<char> text, char decimalSeparator, out decimal value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > MaxLength)
        {
            return false;
        }

        var sign = text[0] is '-' or '+' ? 1 : 0;
        var wholeEnd = text.IndexOfAny(decimalSeparator, 'e', 'E') is >= 0 and var found ? found : text.Length;
        if (Ungroup(text[sign..wholeEnd], decimalSeparator == '.' ? ',' : '.') is not { } whole)
        {
            return false;
        }

        var rest = text[wholeEnd..];
        var invariant = rest.StartsWith(decimalSeparator) ? $"{text[..sign]}{whole}.{rest[1..]}" : $"{text[..sign]}{whole}{rest}";
        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (invariant.EndsWith('\0') || !decimal.TryParse(invariant, Styles, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        value = WithoutFloatNoise(Decimals.Trim(value));
        return true;
    }

    private static string? Ungroup(ReadOnlySpan<char> whole, char groupSeparator)
    {
        var first = whole.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
        {
            return whole.ToString();
        }

        var separator = whole[first];
        var groups = whole.ToString().Split(separator);
        var isWellFormed = (separator == groupSeparator || GroupSpaces.Contains(separator, StringComparison.Ordinal))
            && first is > 0 and <= GroupLength
            && whole[0] != '0'
            && groups.Skip(1).All(group => group.Length == GroupLength && group.All(char.IsAsciiDigit));
        return isWellFormed ? string.Concat(groups) : null;
    }

    private static decimal WithoutFloatNoise(decimal value)
    {
        if (value.Scale == 0)
        {
            return value;
        }

        var digits = Math.Abs(value).ToString(CultureInfo.InvariantCulture).Replace(".", "", StringComparison.Ordinal).TrimStart('0').Length;
        var decimals = value.Scale - (digits - DigitsInDouble);
        if (digits <= DigitsInDouble || decimals < NoiseZeros)
        {
            return value;
        }

        var rounded = Decimals.Trim(decimal.Round(value, decimals));
        return rounded.Scale <= decimals - NoiseZeros ? rounded : value;
    }
}
