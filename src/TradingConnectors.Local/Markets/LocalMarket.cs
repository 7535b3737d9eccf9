using System.Globalization;
using System.Numerics;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>A perpetual market, and the conversions between its prices and amounts and the chain's units.</summary>
internal sealed class LocalMarket
{
    public const decimal MaxOraclePrice = 1_000_000_000m;
    public const int PriceExponent = -8;

    private static readonly decimal OracleUnitsPerUsdc = PowerOfTen(-PriceExponent);

    private readonly decimal _quantumsPerCoin;
    private readonly decimal _subticksPerUsdc;

    public LocalMarket(string pair, MarketSpec spec)
    {
        Spec = spec;
        _quantumsPerCoin = PowerOfTen(-spec.AtomicResolution);
        _subticksPerUsdc = PowerOfTen(spec.AtomicResolution - spec.QuantumConversionExponent - MarketSpec.QuoteResolution);
        Rule = new() { TradingPair = pair, PriceTick = ToPrice(spec.Tick), AmountStep = ToAmount(spec.Step) };
    }

    public string Pair => Rule.TradingPair;

    public TradingRule Rule { get; }

    public MarketSpec Spec { get; }

    public MarketId Id => Spec.Id;

    public decimal InitialMarginRate => Spec.InitialMarginPpm / 1_000_000m;

    public decimal MaintenanceMarginRate => InitialMarginRate * Spec.MaintenanceFractionPpm / 1_000_000m;

    public decimal MaxAmount => ToAmount(new Quantums(ulong.MaxValue));

    public decimal MaxPrice => ToPrice(new(ulong.MaxValue));

    public static ulong ToOraclePrice(decimal price) => (ulong)decimal.Round(price * OracleUnitsPerUsdc);

    public static decimal FromOraclePrice(ulong price) => price / OracleUnitsPerUsdc;

    /// <summary>The chain's funding rate is for 8 hours, and a payment for one.</summary>
    public static decimal ToHourlyRate(int ratePpm) => ratePpm / 8_000_000m;

    public static int ToRatePpm(decimal hourlyRate) => (int)decimal.Round(hourlyRate * 8_000_000m);

    public static decimal PowerOfTen(int exponent) => (decimal)BigInteger.Pow(10, exponent);

    /// <exception cref="ArgumentOutOfRangeException">The price is below the tick, or over the highest that an oracle gives.</exception>
    public void RequirePrice(decimal price)
    {
        if (price < Rule.PriceTick || price > MaxOraclePrice)
        {
            var rule = string.Create(CultureInfo.InvariantCulture, $"A price of {Pair} is from {Rule.PriceTick} to {MaxOraclePrice:N0}.");
            throw new ArgumentOutOfRangeException(nameof(price), price, rule);
        }
    }

    public Quantums ToQuantums(decimal amount) => new((ulong)(amount * _quantumsPerCoin));

    public Subticks ToSubticks(decimal price) => new((ulong)(price * _subticksPerUsdc));

    public decimal ToAmount(Quantums quantums) => quantums.Value / _quantumsPerCoin;

    public decimal ToAmount(ExactInt quantums) => (decimal)quantums.ToBigInteger() / _quantumsPerCoin;

    public decimal ToPrice(Subticks price) => price.Value / _subticksPerUsdc;

    /// <summary>What so many quantums are worth at an oracle price, in quote quantums.</summary>
    public ExactInt ValueOf(ExactInt quantums, decimal price) =>
        ExactInt.Product(quantums, ToOraclePrice(price), PriceExponent + Spec.AtomicResolution - MarketSpec.QuoteResolution);
}
