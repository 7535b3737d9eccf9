using System.Collections.Immutable;
using System.Numerics;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>A perpetual market, and the conversions between its prices and amounts and the chain's units.</summary>
internal sealed class LocalMarket
{
    public const decimal MaxOraclePrice = 1_000_000_000m;

    private const int QuantumConversionExponent = -9;
    private const int PriceExponent = -8;

    private static readonly decimal OracleUnitsPerUsdc = PowerOfTen(-PriceExponent);

    private readonly decimal _quantumsPerCoin;
    private readonly decimal _subticksPerUsdc;

    private LocalMarket(string pair, uint id, int atomicResolution, decimal tick, decimal step, int initialMarginPpm, decimal startPrice)
    {
        _quantumsPerCoin = PowerOfTen(-atomicResolution);
        _subticksPerUsdc = PowerOfTen(atomicResolution - QuantumConversionExponent - MarketSpec.QuoteResolution);
        Rule = new() { TradingPair = pair, PriceTick = tick, AmountStep = step };
        StartPrice = startPrice;
        Spec = new()
        {
            Id = new(id),
            AtomicResolution = atomicResolution,
            QuantumConversionExponent = QuantumConversionExponent,
            Step = ToQuantums(step),
            Tick = ToSubticks(tick),
            PriceExponent = PriceExponent,
            InitialOraclePrice = ToOraclePrice(startPrice),
            InitialMarginPpm = initialMarginPpm,
            MaintenanceFractionPpm = 600_000,
        };
    }

    /// <summary>The markets, with the ids, units, grids and margins that they have on dYdX.</summary>
    public static ImmutableArray<LocalMarket> All { get; } =
    [
        new("BTC-USD", id: 0, atomicResolution: -10, tick: 1m, step: 0.0001m, initialMarginPpm: 20_000, startPrice: 60_000m),
        new("ETH-USD", id: 1, atomicResolution: -9, tick: 0.1m, step: 0.001m, initialMarginPpm: 20_000, startPrice: 3_000m),
        new("SOL-USD", id: 5, atomicResolution: -7, tick: 0.01m, step: 0.1m, initialMarginPpm: 50_000, startPrice: 150m),
    ];

    public string Pair => Rule.TradingPair;

    public TradingRule Rule { get; }

    public MarketSpec Spec { get; }

    public decimal StartPrice { get; }

    public decimal MaxAmount => ToAmount(ulong.MaxValue);

    public decimal MaxPrice => ToPrice(new(ulong.MaxValue));

    /// <exception cref="ArgumentException">There is no such pair, in any letter case.</exception>
    public static LocalMarket Get(string pair)
    {
        ArgumentNullException.ThrowIfNull(pair);
        foreach (var market in All)
        {
            if (market.Pair.Equals(pair, StringComparison.OrdinalIgnoreCase))
            {
                return market;
            }
        }

        throw new ArgumentException($"The local exchange has no pair '{pair}'. It lists {string.Join(", ", All.Select(market => market.Pair))}.");
    }

    public static ulong ToOraclePrice(decimal price) => (ulong)decimal.Round(price * OracleUnitsPerUsdc);

    public Quantums ToQuantums(decimal amount) => new((ulong)(amount * _quantumsPerCoin));

    public Subticks ToSubticks(decimal price) => new((ulong)(price * _subticksPerUsdc));

    public decimal ToAmount(decimal quantums) => quantums / _quantumsPerCoin;

    public decimal ToPrice(Subticks price) => price.Value / _subticksPerUsdc;

    private static decimal PowerOfTen(int exponent) => (decimal)BigInteger.Pow(10, exponent);
}
