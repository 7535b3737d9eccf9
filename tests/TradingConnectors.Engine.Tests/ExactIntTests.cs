using System.Numerics;
using CsCheck;

namespace TradingConnectors.Engine.Tests;

public class ExactIntTests
{
    [Fact]
    public void Arithmetic_agrees_with_BigInteger_on_both_sides_of_every_boundary()
    {
        BigInteger[] edges = [0, 999_999, long.MaxValue, ulong.MaxValue, Int128.MaxValue];
        var values = edges.SelectMany(edge => new[] { edge - 1, edge, edge + 1 }).SelectMany(value => new[] { value, -value }).ToArray();

        foreach (var (left, right) in values.SelectMany(left => values.Select(right => (left, right))))
        {
            ExactInt a = ExactInt.From(left), b = ExactInt.From(right);
            Assert.Equal(left + right, (a + b).ToBigInteger());
            Assert.Equal(left - right, (a - b).ToBigInteger());
            Assert.Equal(BigInteger.Abs(left), a.Abs().ToBigInteger());
            Assert.Equal((left < right, left == right), (a < b, a == b));
            Assert.Equal(left * right * 1_000, ExactInt.Product(a, b, 3).ToBigInteger());
            Assert.All([0, 9, 18, 19], digits => Assert.Equal(left * right / BigInteger.Pow(10, digits), ExactInt.Product(a, b, -digits).ToBigInteger()));
        }
    }

    [Fact]
    public void Parts_per_million_is_the_least_integer_that_is_not_below_the_exact_value() =>
        Gen.Select(Gen.Long, Gen.Int[0, 63], Gen.Int[-2_000_000, 2_000_000]).Sample(
            (bits, shift, parts) =>
            {
                var value = bits >> shift;
                var excess = (((ExactInt)value).PartsPerMillion(parts).ToBigInteger() * 1_000_000) - ((BigInteger)value * parts);
                Assert.InRange(excess, 0, 999_999);
            },
            iter: 5_000,
            threads: 1);
}
