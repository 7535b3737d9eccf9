using TradingConnectors.Engine;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>A market's valid prices and sizes, and their whole units on the book.</summary>
internal sealed class TickRules(int sizeDecimals, bool isSpot)
{
    /// <summary>The bound on an order's price and size, under which no unit or product overflows.</summary>
    public const decimal MaxNumber = 10_000_000_000m;

    private const decimal MaxMarkPrice = 1_000_000_000m;
    private const int SignificantFigures = 5;
    private const decimal UnitsPerWhole = 100_000_000m;

    public int PriceDecimals { get; } = TotalDecimals(isSpot) - sizeDecimals;

    public int SizeDecimals => sizeDecimals;

    public decimal Lot => Power(-sizeDecimals);

    public decimal SmallestTick => Power(-PriceDecimals);

    public string MarkPriceRule => FormattableString.Invariant($"from {SmallestTick} to {MaxMarkPrice:N0}");

    /// <summary>The decimals that a price and a size have together.</summary>
    public static int TotalDecimals(bool isSpot) => isSpot ? 8 : 6;

    public static Subticks ToSubticks(decimal price) => new((ulong)(price * UnitsPerWhole));

    public static Quantums ToQuantums(decimal size) => new((ulong)(size * UnitsPerWhole));

    public static decimal FromUnits(UInt128 units) => (decimal)units / UnitsPerWhole;

    /// <summary>The value of a price's last digit, if it has that many significant figures.</summary>
    public static decimal Step(decimal price, int figures)
    {
        var leading = 0.000_000_01m;
        while (leading * 10 <= price)
        {
            leading *= 10;
        }

        return leading / Power(figures - 1);
    }

    /// <summary>Rounds a bid down and an ask up.</summary>
    public static decimal RoundTo(decimal step, decimal price, bool isBuy) => (isBuy ? decimal.Floor(price / step) : decimal.Ceiling(price / step)) * step;

    public bool IsMarkPrice(decimal price) => price >= SmallestTick && price <= MaxMarkPrice;

    public bool HasPriceDecimals(decimal price) => price is > 0 and <= MaxNumber && decimal.Round(price, PriceDecimals) == price;

    public bool IsOnTick(decimal price) => price % TickAt(price) == 0;

    public bool IsSize(decimal size) => size <= MaxNumber && RoundSize(size) == size;

    public decimal RoundSize(decimal size) => decimal.Round(size, sizeDecimals, MidpointRounding.ToZero);

    /// <summary>The nearest valid price that is no worse for that side, or else the lowest valid price.</summary>
    public decimal RoundPrice(decimal price, bool isBuy) => Math.Max(SmallestTick, RoundTo(TickAt(price), price, isBuy));

    private static decimal Power(int exponent) => exponent <= 0 ? new(1, 0, 0, false, (byte)-exponent) : 10 * Power(exponent - 1);

    // A whole number is valid however many figures it has.
    private decimal TickAt(decimal price) => Math.Clamp(Step(price, SignificantFigures), SmallestTick, 1);
}
