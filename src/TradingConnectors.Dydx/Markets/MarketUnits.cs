namespace TradingConnectors.Dydx;

/// <summary>Converts a market's sizes and prices to the chain's integers and back, exactly.</summary>
internal sealed class MarketUnits
{
    private const int UsdcDecimals = 6;

    // Leaves room in a decimal for the digits of a step or tick.
    private const int LargestExponent = 18;

    private readonly decimal _quantum;
    private readonly decimal _subtick;
    private readonly ulong _stepQuantums;
    private readonly ulong _tickSubticks;

    /// <exception cref="ArgumentOutOfRangeException">No market can have these parameters.</exception>
    public MarketUnits(int atomicResolution, int quantumConversionExponent, ulong stepBaseQuantums, ulong subticksPerTick)
    {
        ArgumentOutOfRangeException.ThrowIfZero(stepBaseQuantums);
        ArgumentOutOfRangeException.ThrowIfZero(subticksPerTick);
        _quantum = PowerOfTen(atomicResolution);
        _subtick = PowerOfTen((long)quantumConversionExponent - atomicResolution - UsdcDecimals);
        _stepQuantums = stepBaseQuantums;
        _tickSubticks = subticksPerTick;
        Step = Size(stepBaseQuantums);
        Tick = Price(subticksPerTick);
    }

    public decimal Step { get; }

    public decimal Tick { get; }

    /// <summary>The digits times ten to the power of the exponent.</summary>
    public static decimal Scale(ulong digits, int exponent) => WithoutTrailingZeros(digits * PowerOfTen(exponent));

    public static decimal WithoutTrailingZeros(decimal value) => value / 1.0000000000000000000000000000m;

    /// <summary>Rounds down to a whole number of steps.</summary>
    /// <exception cref="OverflowException">The size is negative, or does not fit the chain's 64 bits.</exception>
    public ulong Quantums(decimal size) => checked(WholeTimes(size, Step) * _stepQuantums);

    /// <summary>Rounds down to a whole number of ticks.</summary>
    /// <exception cref="OverflowException">The price is negative, or does not fit the chain's 64 bits.</exception>
    public ulong Subticks(decimal price) => checked(WholeTimes(price, Tick) * _tickSubticks);

    /// <summary>Whether a size and a price fit the chain's 64 bits.</summary>
    public bool Holds(decimal size, decimal price) => size / ulong.MaxValue <= _quantum && price / ulong.MaxValue <= _subtick;

    public decimal Size(ulong quantums) => WithoutTrailingZeros(quantums * _quantum);

    public decimal Price(ulong subticks) => WithoutTrailingZeros(subticks * _subtick);

    // A bare division could round up to the next whole number in its last digit.
    private static ulong WholeTimes(decimal value, decimal unit) => (ulong)((value - (value % unit)) / unit);

    private static decimal PowerOfTen(long exponent)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(exponent, LargestExponent);
        ArgumentOutOfRangeException.ThrowIfLessThan(exponent, -28);
        var power = 1m;
        for (var digit = 0; digit < Math.Abs(exponent); digit++)
        {
            power *= exponent < 0 ? 0.1m : 10m;
        }

        return power;
    }
}
