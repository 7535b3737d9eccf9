using System.Numerics;

namespace TradingConnectors.Backtesting;

/// <summary>The queue model of rule B8.2, which shares the fall of a level between the size ahead of us and the size behind.</summary>
internal sealed class PowerQueue(int power, decimal sizeStep)
{
    /// <summary>How much of a fall from one size to another was ahead of us, rounded down to the size step.</summary>
    public decimal FallAhead(decimal ahead, decimal before, decimal after)
    {
        var scale = Math.Max(Math.Max(ahead.Scale, sizeStep.Scale), Math.Max(before.Scale, after.Scale));
        var front = BigInteger.Pow(Scaled(ahead, scale), power);
        var back = BigInteger.Pow(Scaled(Math.Max(0, before - ahead), scale), power);
        var steps = Scaled(before - after, scale) * front / ((front + back) * Scaled(sizeStep, scale));
        return (decimal)steps * sizeStep;
    }

    private static BigInteger Scaled(decimal value, int scale)
    {
        Span<int> bits = stackalloc int[4];
        decimal.GetBits(value, bits);
        var digits = new decimal(bits[0], bits[1], bits[2], isNegative: false, scale: 0);
        return new BigInteger(digits) * BigInteger.Pow(10, scale - value.Scale);
    }
}
