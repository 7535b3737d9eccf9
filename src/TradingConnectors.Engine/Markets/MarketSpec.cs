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

    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public void Validate()
    {
        Require(!Step.IsZero, "a step above zero");
        Require(Tick.Value > 0, "a tick above zero");
        Require(InitialOraclePrice > 0, "an oracle price above zero");
        Require(InitialMarginPpm is >= 0 and <= 1_000_000, "an initial margin of 0 to 1,000,000 ppm");
        Require(MaintenanceFractionPpm is >= 0 and <= 1_000_000, "a maintenance fraction of 0 to 1,000,000 ppm");
        foreach (var exponent in (int[])[AtomicResolution, QuantumConversionExponent, PriceExponent])
        {
            Require(exponent is >= -MaxExponent and <= MaxExponent, $"exponents within {MaxExponent} of zero");
        }
    }

    private void Require(bool condition, string need)
    {
        if (!condition)
        {
            throw new ArgumentException($"Market {Id.Value} needs {need}.");
        }
    }
}
