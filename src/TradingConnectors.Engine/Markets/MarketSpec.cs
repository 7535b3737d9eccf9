namespace TradingConnectors.Engine;

/// <summary>The units and margin rates of a perpetual market.</summary>
internal sealed record MarketSpec
{
    /// <summary>One quote quantum is ten to this power of a USDC.</summary>
    public const int QuoteResolution = -6;

    private const int MaxExponent = 32;

    public required MarketId Id { get; init; }

    /// <summary>One quantum is ten to this power of a coin.</summary>
    public required int AtomicResolution { get; init; }

    /// <summary>Subticks × quantums × ten to this power gives quote quantums.</summary>
    public required int QuantumConversionExponent { get; init; }

    public required Quantums Step { get; init; }

    public required Subticks Tick { get; init; }

    /// <summary>An oracle price × ten to this power gives USDC per coin.</summary>
    public required int PriceExponent { get; init; }

    public required ulong InitialOraclePrice { get; init; }

    public required int InitialMarginPpm { get; init; }

    /// <summary>The maintenance margin as a part of the initial margin.</summary>
    public required int MaintenanceFractionPpm { get; init; }

    public MarketStatus InitialStatus { get; init; } = MarketStatus.Active;

    /// <summary>A fill price fires conditional orders only up to five times this far from the oracle price.</summary>
    public int MinPriceChangePpm { get; init; } = 1_000;

    /// <summary>The 8-hour funding rate when there is no premium.</summary>
    public int DefaultFundingPpm { get; init; }

    /// <summary>The quote quantums whose average price on each side of the book gives the funding premium.</summary>
    public ulong ImpactNotional { get; init; } = 10_000_000_000;

    public static bool IsSupported(MarketStatus status) => status is MarketStatus.Active or MarketStatus.Initializing or MarketStatus.FinalSettlement;

    public Ratio ToSubticks(ulong oraclePrice) =>
        Ratio.Of(oraclePrice) * Ratio.PowerOfTen(PriceExponent - QuantumConversionExponent + AtomicResolution - QuoteResolution);

    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public void Validate()
    {
        var market = $"Market {Id.Value}";
        Require.That(!Step.IsZero, market, "a step above zero");
        Require.That(Tick.Value > 0, market, "a tick above zero");
        Require.That(InitialOraclePrice > 0, market, "an oracle price above zero");
        Require.That(InitialMarginPpm is >= 0 and <= 1_000_000, market, "an initial margin of 0 to 1,000,000 ppm");
        Require.That(MaintenanceFractionPpm is >= 0 and <= 1_000_000, market, "a maintenance fraction of 0 to 1,000,000 ppm");
        Require.That(IsSupported(InitialStatus), market, "a status of active, initializing or final settlement");
        Require.That(MinPriceChangePpm >= 0, market, "a minimum price change of zero or more");
        Require.That(ImpactNotional > 0, market, "an impact notional above zero");
        foreach (var exponent in (int[])[AtomicResolution, QuantumConversionExponent, PriceExponent])
        {
            Require.That(exponent is >= -MaxExponent and <= MaxExponent, market, $"exponents within {MaxExponent} of zero");
        }
    }
}
