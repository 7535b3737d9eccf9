using System.Text.Json;
using System.Text.Json.Serialization;
using TradingConnectors.Transport;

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
    bool? ReduceOnly = null,
    bool? IsTrigger = null,
    decimal? TriggerPx = null,
    string? OrderType = null) : IJsonOnDeserialized
{
    public void OnDeserialized() => Plausible.RequireQuantities(Sz, OrigSz);
}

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
    ulong? TwapId = null,
    string? Dir = null,
    WireLiquidation? Liquidation = null);

internal sealed record WireLiquidation(string? LiquidatedUser = null);

internal sealed record WireAccount(WireMarginSummary MarginSummary, WireAssetPosition[] AssetPositions, decimal? Withdrawable = null, long? Time = null);

internal sealed record WireMarginSummary(decimal AccountValue, decimal TotalMarginUsed);

internal sealed record WireAssetPosition(WirePosition Position);

/// <summary>A position. <c>Szi</c> is negative for a short.</summary>
internal sealed record WirePosition(string Coin, decimal Szi, decimal? EntryPx = null, WireLeverage? Leverage = null, decimal? PositionValue = null) : IJsonOnDeserialized
{
    public void OnDeserialized() => Plausible.RequireQuantities(Szi, EntryPx);
}

/// <summary>A position with the figures that only a summary needs, so that no fault in them can hide the position itself.</summary>
internal sealed record WireValuedPosition(
    string Coin, decimal Szi, WireLeverage Leverage, decimal PositionValue, decimal UnrealizedPnl, decimal MarginUsed, decimal? EntryPx = null, decimal? LiquidationPx = null);

/// <summary>An account's fee rates. To add is to make, and to cross is to take.</summary>
internal sealed record WireUserFees(decimal UserAddRate, decimal UserCrossRate, decimal UserSpotAddRate, decimal UserSpotCrossRate, decimal ActiveReferralDiscount = 0);

/// <summary>The fee rates before any discount.</summary>
internal sealed record WireFeeSchedule(decimal Add, decimal Cross, decimal SpotAdd, decimal SpotCross);

/// <summary>A market's leverage. <c>RawUsd</c> is the cash of an isolated position, which the price does not move.</summary>
internal sealed record WireLeverage(string? Type = null, decimal? Value = null, decimal? RawUsd = null);

/// <summary>The account's terms in one perpetual. <c>AvailableToTrade</c> is the margin for a buy, and then for a sell.</summary>
internal sealed record WireAssetData(WireLeverage Leverage, decimal[]? AvailableToTrade = null);

/// <summary>The account's allowance of actions. The surplus is what was bought and has not been used.</summary>
internal sealed record WireRateLimit(decimal CumVlm, long NRequestsUsed, long NRequestsCap, long NRequestsSurplus = 0);

internal sealed record WireSpotBalance(string Coin, decimal Total, decimal Hold);

/// <summary>A funding payment. <c>Usdc</c> is the change in the account's cash, whatever the collateral.</summary>
internal sealed record WireFunding(string Coin, decimal Usdc, decimal Szi, decimal FundingRate);

/// <summary>A TWAP as it was when its status changed. Rows from before the exchange gave ids have none.</summary>
internal sealed record WireTwap(WireTwapState State, WireTwapStatus Status, ulong? TwapId = null);

internal sealed record WireTwapState(string Coin, string Side, decimal Sz, decimal ExecutedSz, int Minutes, bool ReduceOnly, long Timestamp) : IJsonOnDeserialized
{
    public void OnDeserialized() => Plausible.RequireQuantities(Sz, ExecutedSz);
}

internal sealed record WireTwapStatus(string Status, string? Description = null);
