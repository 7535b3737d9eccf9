using System.Globalization;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>How the exchange spells values in its answers.</summary>
internal static class WireText
{
    /// <summary>A whole number ends in <c>.0</c>, and none has more than ten decimals.</summary>
    public static string ToWire(this decimal number) => number.ToString("0.0#########", CultureInfo.InvariantCulture);

    /// <summary>A sum that the exchange keeps as a binary float, so that a large one reads like <c>3495670.8399999999</c>.</summary>
    public static string ToNoisyWire(this decimal number)
    {
        var digits = double.Parse(number.ToWire(), CultureInfo.InvariantCulture).ToString("F10", CultureInfo.InvariantCulture).TrimEnd('0');
        return digits.EndsWith('.') ? digits + "0" : digits;
    }

    /// <summary>An amount of collateral.</summary>
    public static string ToUsd(this decimal amount) => decimal.Round(amount, MarginAccount.Decimals, MidpointRounding.ToZero).ToWire();

    public static string SideLetter(bool isBuy) => isBuy ? "B" : "A";
}
