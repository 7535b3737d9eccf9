using System.Globalization;
using System.Numerics;

namespace TradingConnectors.Sandbox.Dydx;

/// <summary>
/// A number with 20 decimals and no bound, as the indexer's are. Sizes, prices and their products are exact;
/// only a quotient is cut short. A <see cref="decimal"/> would overflow on what the chain's 64 bits allow.
/// </summary>
internal readonly record struct Numeric : IComparable<Numeric>
{
    private const int Decimals = 20;

    private static readonly BigInteger One = BigInteger.Pow(10, Decimals);

    private readonly BigInteger _units;

    private Numeric(BigInteger units) => _units = units;

    public int Sign => _units.Sign;

    public static Numeric operator +(Numeric left, Numeric right) => new(left._units + right._units);

    public static Numeric operator -(Numeric left, Numeric right) => new(left._units - right._units);

    public static Numeric operator -(Numeric value) => new(-value._units);

    public static Numeric operator *(Numeric left, Numeric right) => new(left._units * right._units / One);

    public static Numeric operator /(Numeric left, Numeric right) => new(left._units * One / right._units);

    public static bool operator <(Numeric left, Numeric right) => left._units < right._units;

    public static bool operator >(Numeric left, Numeric right) => left._units > right._units;

    public static bool operator <=(Numeric left, Numeric right) => left._units <= right._units;

    public static bool operator >=(Numeric left, Numeric right) => left._units >= right._units;

    /// <summary>The digits times ten to the power of the exponent, which is at least -20.</summary>
    public static Numeric Of(BigInteger digits, int exponent) => new(digits * BigInteger.Pow(10, Decimals + exponent));

    /// <summary>Reads what <see cref="ToString"/> wrote.</summary>
    public static Numeric Parse(string text) => Of(
        BigInteger.Parse(text.Replace(".", "", StringComparison.Ordinal), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture),
        text.IndexOf('.', StringComparison.Ordinal) is >= 0 and var point ? point + 1 - text.Length : 0);

    public static Numeric Min(Numeric left, Numeric right) => left < right ? left : right;

    public static Numeric Max(Numeric left, Numeric right) => left > right ? left : right;

    public static Numeric Sum(IEnumerable<Numeric> terms) => terms.Aggregate(default(Numeric), (sum, term) => sum + term);

    /// <summary>The mean price of two lots, of which at least one has a size.</summary>
    public static Numeric Average(Numeric price, Numeric size, Numeric otherPrice, Numeric otherSize) =>
        new(((price._units * size._units) + (otherPrice._units * otherSize._units)) / (size._units + otherSize._units));

    public Numeric Abs() => new(BigInteger.Abs(_units));

    public int CompareTo(Numeric other) => _units.CompareTo(other._units);

    public override string ToString()
    {
        var digits = BigInteger.Abs(_units).ToString(CultureInfo.InvariantCulture).PadLeft(Decimals + 1, '0');
        return (Sign < 0 ? "-" : "") + $"{digits[..^Decimals]}.{digits[^Decimals..]}".TrimEnd('0').TrimEnd('.');
    }
}
