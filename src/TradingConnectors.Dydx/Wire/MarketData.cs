using System.Text.Json;
using System.Text.Json.Serialization;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

internal sealed record WireMarket(
    string Ticker,
    uint ClobPairId,
    string Status,
    int AtomicResolution,
    int QuantumConversionExponent,
    ulong StepBaseQuantums,
    ulong SubticksPerTick,
    decimal? InitialMarginFraction = null,
    string? MarketType = null);

internal sealed record WireMarkets(Dictionary<string, JsonElement> Markets);

/// <summary>A snapshot has the first, and an update one of the others with the fields that changed.</summary>
internal sealed record WireMarketsUpdate(
    Dictionary<string, JsonElement>? Markets = null,
    Dictionary<string, JsonElement>? Trading = null,
    Dictionary<string, JsonElement>? OraclePrices = null);

internal sealed record WirePrices(decimal? OraclePrice = null, decimal? NextFundingRate = null);

/// <summary>Those of a market's rules that a row of the stream holds. A row with only prices or volumes has none.</summary>
internal sealed record WireMarketTerms(string? Status = null, ulong? StepBaseQuantums = null, ulong? SubticksPerTick = null, decimal? InitialMarginFraction = null);

/// <summary>Those of a market's figures that its margins follow from. A row of the stream holds only the ones that changed.</summary>
internal sealed record WireMargins(
    decimal? InitialMarginFraction = null,
    decimal? MaintenanceMarginFraction = null,
    decimal? OraclePrice = null,
    decimal? OpenInterest = null,
    decimal? OpenInterestLowerCap = null,
    decimal? OpenInterestUpperCap = null) : IJsonOnDeserialized
{
    public void OnDeserialized() => Plausible.RequireQuantities(InitialMarginFraction, MaintenanceMarginFraction, OraclePrice, OpenInterestLowerCap, OpenInterestUpperCap);
}

/// <summary>A snapshot's levels are objects, and an update's are pairs.</summary>
internal sealed record WireBook(JsonElement[]? Bids = null, JsonElement[]? Asks = null);

internal sealed record WireLevel(decimal Price, decimal Size);

internal sealed record WireTrade(string Side, decimal Price, decimal Size, DateTimeOffset CreatedAt);

internal sealed record WireTrades(JsonElement[] Trades);

/// <summary>An update says <paramref name="BlockHeight"/> where a snapshot and a reply say <paramref name="Height"/>.</summary>
internal sealed record WireHeight(DateTimeOffset Time, uint? Height = null, uint? BlockHeight = null) : IJsonOnDeserialized
{
    public uint Number => Height ?? BlockHeight ?? throw new JsonException("The block has no height.");

    public void OnDeserialized() => _ = Number;
}
