using System.Text.Json;
using System.Text.Json.Serialization;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>An order in a reply or a frame. A frame may hold nothing but the required members and a removal reason.</summary>
internal sealed record WireOrder : IJsonOnDeserialized
{
    public required string Id { get; init; }

    public required uint ClientId { get; init; }

    public required uint ClobPairId { get; init; }

    public required uint OrderFlags { get; init; }

    public required string Ticker { get; init; }

    public required string Status { get; init; }

    public string? RemovalReason { get; init; }

    public string? Side { get; init; }

    public string? Type { get; init; }

    public string? TimeInForce { get; init; }

    public decimal? Size { get; init; }

    public decimal? Price { get; init; }

    public decimal? TriggerPrice { get; init; }

    /// <summary>What committed blocks have filled.</summary>
    public decimal? TotalFilled { get; init; }

    public bool? PostOnly { get; init; }

    public bool? ReduceOnly { get; init; }

    public uint? GoodTilBlock { get; init; }

    public DateTimeOffset? GoodTilBlockTime { get; init; }

    public uint? CreatedAtHeight { get; init; }

    public uint? UpdatedAtHeight { get; init; }

    public DateTimeOffset? UpdatedAt { get; init; }

    /// <summary>Of a TWAP, in seconds.</summary>
    public uint? Duration { get; init; }

    /// <summary>Of a TWAP, in seconds.</summary>
    public uint? Interval { get; init; }

    public void OnDeserialized()
    {
        Plausible.RequireQuantities(Size, TotalFilled);
        if (string.IsNullOrWhiteSpace(Id))
        {
            throw new JsonException("The order has no id.");
        }
    }
}

/// <summary>A reply calls the pair <paramref name="Market"/>, and a frame <paramref name="Ticker"/>.</summary>
internal sealed record WireFill(
    string Id,
    string Side,
    string Liquidity,
    decimal Price,
    decimal Size,
    decimal Fee,
    DateTimeOffset CreatedAt,
    uint CreatedAtHeight,
    string? Type = null,
    string? Market = null,
    string? Ticker = null,
    string? OrderId = null,
    decimal? BuilderFee = null) : IJsonOnDeserialized
{
    public void OnDeserialized() => Plausible.RequireQuantities(Size, Price, BuilderFee);
}

internal sealed record WireFills(JsonElement[] Fills, int? TotalResults = null);

internal sealed record WireFunding(DateTimeOffset CreatedAt, string Ticker, decimal Size, decimal Rate, decimal Payment, string? Side = null);

internal sealed record WireFundings(JsonElement[] FundingPayments);

internal sealed record WirePosition(string Market, decimal Size, decimal EntryPrice, decimal? UnrealizedPnl = null);

internal sealed record WireSubaccount(
    decimal Equity,
    decimal FreeCollateral,
    Dictionary<string, WirePosition> OpenPerpetualPositions,
    uint UpdatedAtHeight,
    uint LatestProcessedBlockHeight) : IJsonOnDeserialized
{
    public void OnDeserialized()
    {
        foreach (var position in OpenPerpetualPositions.Values)
        {
            Plausible.RequireQuantities((position ?? throw new JsonException("A position is null.")).Size, position.EntryPrice);
        }
    }
}

internal sealed record WireSubaccountReply(WireSubaccount Subaccount);

internal sealed record WireSubaccountUpdate(JsonElement Orders = default, JsonElement Fills = default, JsonElement Transfers = default);
