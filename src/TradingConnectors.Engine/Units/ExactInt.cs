using System.Globalization;
using System.Numerics;

namespace TradingConnectors.Engine;

/// <summary>
/// An integer without bounds, for balances, positions and products. Values that fit 64 bits, with 128-bit products
/// between them, cost no allocation; anything larger moves to a <see cref="BigInteger"/>.
/// </summary>
internal readonly struct ExactInt : IEquatable<ExactInt>
{
    private const int Million = 1_000_000;

    private static readonly long[] PowersOfTen = [.. Enumerable.Range(0, 19).Select(power => (long)BigInteger.Pow(10, power))];

    // A value is large only if it does not fit a long, so each value has one form.
    private readonly long _small;
    private readonly object? _large;

    private ExactInt(long small, object? large)
    {
        _small = small;
        _large = large;
    }

    public int Sign => _large is null ? Math.Sign(_small) : ToBigInteger().Sign;

    public static implicit operator ExactInt(int value) => new(value, null);

    public static implicit operator ExactInt(long value) => new(value, null);

    public static implicit operator ExactInt(ulong value) => value <= long.MaxValue ? new((long)value, null) : From(value);

    public static ExactInt operator +(ExactInt left, ExactInt right)
    {
        var sum = left._small + right._small;
        var overflows = ((left._small ^ sum) & (right._small ^ sum)) < 0;
        return AreSmall(left, right) && !overflows ? sum : LargeSum(left, right);
    }

    public static ExactInt operator -(ExactInt left, ExactInt right)
    {
        var difference = left._small - right._small;
        var overflows = ((left._small ^ right._small) & (left._small ^ difference)) < 0;
        return AreSmall(left, right) && !overflows ? difference : LargeDifference(left, right);
    }

    public static ExactInt operator -(ExactInt value) => default(ExactInt) - value;

    public static bool operator ==(ExactInt left, ExactInt right) => left.Equals(right);

    public static bool operator !=(ExactInt left, ExactInt right) => !left.Equals(right);

    public static bool operator <(ExactInt left, ExactInt right) => Compare(left, right) < 0;

    public static bool operator >(ExactInt left, ExactInt right) => Compare(left, right) > 0;

    public static bool operator <=(ExactInt left, ExactInt right) => Compare(left, right) <= 0;

    public static bool operator >=(ExactInt left, ExactInt right) => Compare(left, right) >= 0;

    public static ExactInt From(BigInteger value) =>
        value >= long.MinValue && value <= long.MaxValue ? new((long)value, null) : new(0, value);

    public static ExactInt Min(ExactInt left, ExactInt right) => left < right ? left : right;

    public static ExactInt Max(ExactInt left, ExactInt right) => left > right ? left : right;

    /// <summary>left × right × 10^exponent, rounded toward zero.</summary>
    public static ExactInt Product(ExactInt left, ExactInt right, int exponent)
    {
        if (AreSmall(left, right) && exponent <= 0 && exponent > -PowersOfTen.Length)
        {
            var product = Math.BigMul(left._small, right._small);
            return FitsLong(product) ? (long)product / PowersOfTen[-exponent] : Narrow(product / PowersOfTen[-exponent]);
        }

        return LargeProduct(left, right, exponent);
    }

    /// <summary>This many millionths of the value, rounded toward positive infinity.</summary>
    public ExactInt PartsPerMillion(int parts)
    {
        var product = Math.BigMul(_small, parts);
        if (_large is null && FitsLong(product))
        {
            var (whole, rest) = Math.DivRem((long)product, Million);
            return rest > 0 ? whole + 1 : whole;
        }

        return LargeParts(this, parts);
    }

    public ExactInt Abs() => Sign < 0 ? -this : this;

    public BigInteger ToBigInteger() => _large is null ? _small : (BigInteger)_large;

    public ulong ToUInt64Saturating() => _large is null ? ulong.CreateSaturating(_small) : ulong.CreateSaturating(ToBigInteger());

    public bool Equals(ExactInt other) => Compare(this, other) == 0;

    public override bool Equals(object? obj) => obj is ExactInt other && Equals(other);

    public override int GetHashCode() => _large?.GetHashCode() ?? _small.GetHashCode();

    public override string ToString() => ToBigInteger().ToString(CultureInfo.InvariantCulture);

    private static bool AreSmall(ExactInt left, ExactInt right) => left._large is null && right._large is null;

    private static bool FitsLong(Int128 value) => value == (long)value;

    private static ExactInt Narrow(Int128 value) => FitsLong(value) ? new((long)value, null) : From(value);

    private static int Compare(ExactInt left, ExactInt right) => AreSmall(left, right) ? left._small.CompareTo(right._small) : LargeCompare(left, right);

    // The large cases stand apart, so that the small ones are short enough to be inlined.
    private static ExactInt LargeSum(ExactInt left, ExactInt right) => From(left.ToBigInteger() + right.ToBigInteger());

    private static ExactInt LargeDifference(ExactInt left, ExactInt right) => From(left.ToBigInteger() - right.ToBigInteger());

    private static int LargeCompare(ExactInt left, ExactInt right) => left.ToBigInteger().CompareTo(right.ToBigInteger());

    private static ExactInt LargeProduct(ExactInt left, ExactInt right, int exponent)
    {
        var product = left.ToBigInteger() * right.ToBigInteger();
        var scale = BigInteger.Pow(10, Math.Abs(exponent));
        return From(exponent < 0 ? product / scale : product * scale);
    }

    private static ExactInt LargeParts(ExactInt value, int parts)
    {
        var (quotient, remainder) = BigInteger.DivRem(value.ToBigInteger() * parts, Million);
        return From(remainder.Sign > 0 ? quotient + 1 : quotient);
    }
}
