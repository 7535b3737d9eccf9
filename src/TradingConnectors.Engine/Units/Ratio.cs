using System.Numerics;

namespace TradingConnectors.Engine;

/// <summary>An exact fraction, for prices that each use rounds its own way. It allocates, so matching does not use it.</summary>
internal readonly struct Ratio
{
    private readonly BigInteger _numerator;
    private readonly BigInteger _denominator;

    private Ratio(BigInteger numerator, BigInteger denominator)
    {
        _numerator = denominator.Sign < 0 ? -numerator : numerator;
        _denominator = BigInteger.Abs(denominator);
    }

    public static Ratio One => Of(1);

    public static Comparer<Ratio> Order { get; } =
        Comparer<Ratio>.Create((left, right) => (left._numerator * right._denominator).CompareTo(right._numerator * left._denominator));

    public static Ratio operator +(Ratio left, Ratio right) =>
        new((left._numerator * right._denominator) + (right._numerator * left._denominator), left._denominator * right._denominator);

    public static Ratio operator -(Ratio left, Ratio right) => left + new Ratio(-right._numerator, right._denominator);

    public static Ratio operator *(Ratio left, Ratio right) => new(left._numerator * right._numerator, left._denominator * right._denominator);

    public static Ratio operator /(Ratio left, Ratio right) => new(left._numerator * right._denominator, left._denominator * right._numerator);

    public static bool operator <(Ratio left, Ratio right) => left._numerator * right._denominator < right._numerator * left._denominator;

    public static bool operator >(Ratio left, Ratio right) => right < left;

    public static Ratio Of(ExactInt value) => new(value.ToBigInteger(), 1);

    public static Ratio Ppm(ExactInt parts) => new(parts.ToBigInteger(), 1_000_000);

    public static Ratio PowerOfTen(int exponent) => exponent < 0 ? new(1, BigInteger.Pow(10, -exponent)) : new(BigInteger.Pow(10, exponent), 1);

    public Ratio Abs() => new(BigInteger.Abs(_numerator), _denominator);

    public Ratio Clamp(Ratio low, Ratio high)
    {
        if (this < low)
        {
            return low;
        }

        return this > high ? high : this;
    }

    public ExactInt Truncate() => ExactInt.From(_numerator / _denominator);

    public ExactInt Floor()
    {
        var (whole, rest) = BigInteger.DivRem(_numerator, _denominator);
        return ExactInt.From(rest.Sign < 0 ? whole - 1 : whole);
    }

    public ExactInt Ceiling() => -new Ratio(-_numerator, _denominator).Floor();
}
