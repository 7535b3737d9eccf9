using System.Collections.Immutable;
using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>Gives a market's terms the chain's units.</summary>
internal static class Listings
{
    // 0.01% for 8 hours. The simulated book has no premium, so without this no position would ever pay.
    private const int BaseFundingPpm = 100;

    /// <summary>The markets of a new exchange, with the ids, units, grids and margins that they have on dYdX.</summary>
    public static ImmutableArray<LocalMarket> Defaults { get; } =
    [
        Of(new() { TradingPair = "BTC-USD", Price = 60_000, PriceTick = 1, AmountStep = 0.0001m, InitialMarginRate = 0.02m }, new(0), amountDigits: 10, priceDigits: 5),
        Of(new() { TradingPair = "ETH-USD", Price = 3_000, PriceTick = 0.1m, AmountStep = 0.001m, InitialMarginRate = 0.02m }, new(1), amountDigits: 9, priceDigits: 6),
        Of(new() { TradingPair = "SOL-USD", Price = 150, PriceTick = 0.01m, AmountStep = 0.1m, InitialMarginRate = 0.05m }, new(5), amountDigits: 7, priceDigits: 8),
    ];

    /// <summary>A market in the coarsest units that hold its step, and any oracle price.</summary>
    public static LocalMarket Of(LocalMarketOptions terms, MarketId id) =>
        Of(terms, id, Enumerable.Range(0, 29).First(digits => decimal.Round(terms.AmountStep, digits) == terms.AmountStep), -LocalMarket.PriceExponent);

    public static MarketStatus ToChain(LocalMarketStatus status) => status switch
    {
        LocalMarketStatus.Active => MarketStatus.Active,
        LocalMarketStatus.Initializing => MarketStatus.Initializing,
        LocalMarketStatus.FinalSettlement => MarketStatus.FinalSettlement,
        _ => throw new ArgumentOutOfRangeException(nameof(status), status, "The status is not a defined value."),
    };

    private static LocalMarket Of(LocalMarketOptions terms, MarketId id, int amountDigits, int priceDigits) => new(terms.TradingPair, new()
    {
        Id = id,
        AtomicResolution = -amountDigits,
        QuantumConversionExponent = -amountDigits - priceDigits - MarketSpec.QuoteResolution,
        Step = new((ulong)(terms.AmountStep * LocalMarket.PowerOfTen(amountDigits))),
        Tick = new((ulong)(terms.PriceTick * LocalMarket.PowerOfTen(priceDigits))),
        PriceExponent = LocalMarket.PriceExponent,
        InitialOraclePrice = LocalMarket.ToOraclePrice(terms.Price),
        InitialMarginPpm = (int)(terms.InitialMarginRate * 1_000_000),
        MaintenanceFractionPpm = 600_000,
        InitialStatus = ToChain(terms.Status),
        DefaultFundingPpm = BaseFundingPpm,
    });
}
