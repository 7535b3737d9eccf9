namespace TradingConnectors.Backtesting;

/// <summary>The one rounding of a report's fractions.</summary>
internal static class Shares
{
    private const int KeptDecimals = 12;

    /// <summary>Null if the whole is not positive.</summary>
    public static decimal? Of(decimal part, decimal whole) => whole > 0 ? Decimals.Trim(Math.Round(part / whole, KeptDecimals)) : null;
}
