using System.Text.Json;

namespace TradingConnectors.Hyperliquid;

// A parameter without a default is required. Those with one are absent from some channels or from older data.

/// <summary>An order. <c>Sz</c> is what is left of it, and <c>OrigSz</c> what was asked.</summary>
internal sealed record WireOrder(
    string Side,
    decimal LimitPx,
    decimal Sz,
    ulong Oid,
    decimal? OrigSz = null,
    string? Cloid = null,
    string? Tif = null,
    bool? ReduceOnly = null);

internal sealed record WireOrderUpdate(JsonElement Order, string Status);

internal sealed record WireOrderLookup(string Status, JsonElement Order = default);

internal sealed record WireFill(
    string Side,
    decimal Px,
    decimal Sz,
    long Time,
    ulong Oid,
    bool Crossed,
    decimal Fee,
    ulong? Tid = null,
    string? FeeToken = null,
    string? Cloid = null,
    decimal? StartPosition = null,
    WireLiquidation? Liquidation = null);

internal sealed record WireLiquidation(string? LiquidatedUser = null);

internal sealed record WireAccount(WireMarginSummary MarginSummary, WireAssetPosition[] AssetPositions, decimal? Withdrawable = null, long? Time = null);

internal sealed record WireMarginSummary(decimal AccountValue, decimal TotalMarginUsed);

internal sealed record WireAssetPosition(WirePosition Position);

/// <summary>A position. <c>Szi</c> is negative for a short.</summary>
internal sealed record WirePosition(string Coin, decimal Szi, decimal? EntryPx = null);
