namespace TradingConnectors.Backtesting;

/// <summary>Rule B12: fees and funding round against us, to a millionth. A negative charge is income.</summary>
internal static class Charges
{
    public static decimal Of(decimal price, decimal amount, decimal rate) => Decimals.Trim(Math.Round(price * amount * rate, 6, MidpointRounding.ToPositiveInfinity));
}
