using System.Numerics;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>The collateral, and its conversion from and to the chain's quote quantums.</summary>
internal static class Usdc
{
    public const string Asset = "USDC";
    public const string BalanceRule = "from 0 to 1,000,000,000,000 USDC, with at most 6 decimals";

    private const int QuantumsPerUsdc = 1_000_000;

    public static bool IsBalance(decimal usdc) => usdc is >= 0 and <= 1_000_000_000_000m && decimal.Round(usdc, 6) == usdc;

    public static ExactInt ToQuantums(decimal usdc) => (long)(usdc * QuantumsPerUsdc);

    /// <summary>Funding accrues in millionths of a quote quantum.</summary>
    public static decimal FromMillionths(ExactInt millionths)
    {
        var (quantums, fraction) = BigInteger.DivRem(millionths.ToBigInteger(), 1_000_000);
        return FromQuantums(ExactInt.From(quantums)) + ((decimal)fraction / QuantumsPerUsdc / 1_000_000);
    }

    public static decimal FromQuantums(ExactInt quantums)
    {
        var (whole, fraction) = BigInteger.DivRem(quantums.ToBigInteger(), QuantumsPerUsdc);
        return (decimal)whole + ((decimal)fraction / QuantumsPerUsdc);
    }
}
