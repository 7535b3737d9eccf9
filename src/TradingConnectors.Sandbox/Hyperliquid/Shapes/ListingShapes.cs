using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The JSON of markets, dexes and tokens.</summary>
internal static class ListingShapes
{
    public static JsonObject Meta(Listing listing, Dex dex) => new()
    {
        ["universe"] = listing.Perpetuals(dex).ToJsonArray(Perpetual),
        ["marginTables"] = listing.Perpetuals(dex).Select(market => market.MarginTable).Where(table => table.IsListed).Distinct().OrderBy(table => table.Id).ToJsonArray(Table),
        ["collateralToken"] = dex.Collateral.Index,
    };

    public static JsonObject SpotMeta(Listing listing) => new()
    {
        ["universe"] = listing.SpotMarkets.ToJsonArray(Pair),
        ["tokens"] = listing.Tokens.ToJsonArray(Token),
    };

    public static JsonObject? Dex(Dex dex) => dex.IsFirst ? null : new()
    {
        ["name"] = dex.Name,
        ["fullName"] = dex.Name.ToUpperInvariant(),
        ["deployer"] = HyperliquidAccount.KeylessAddress($"deployer {dex.Name}"),
        ["oracleUpdater"] = null,
        ["feeRecipient"] = HyperliquidAccount.KeylessAddress($"deployer {dex.Name}"),
        ["assetToStreamingOiCap"] = new JsonArray(),
        ["subDeployers"] = new JsonArray(),
        ["deployerFeeScale"] = "1.0",
        ["lastDeployerFeeScaleChangeTime"] = "1970-01-01T00:00:00",
        ["assetToFundingMultiplier"] = new JsonArray(),
    };

    private static JsonObject Perpetual(Market market) => new JsonObject
    {
        ["szDecimals"] = market.Rules.SizeDecimals,
        ["name"] = market.Coin,
        ["maxLeverage"] = market.MarginTable.MaxLeverage,
        ["marginTableId"] = market.MarginTable.Id,
    }.With("onlyIsolated", market.IsIsolatedOnly ? true : null).With("marginMode", market.IsIsolatedOnly ? "noCross" : null).With("isDelisted", market.IsDelisted ? true : null);

    private static JsonArray Table(MarginTable table) => new(table.Id, new JsonObject
    {
        ["description"] = table.UpperTier is null ? "" : $"tiered {table.MaxLeverage}x",
        ["marginTiers"] = table.UpperTier is { } upper ? new JsonArray(Tier(0, table.MaxLeverage), Tier(upper.Value, upper.MaxLeverage)) : new JsonArray(Tier(0, table.MaxLeverage)),
    });

    private static JsonObject Tier(decimal lowerBound, int maxLeverage) => new() { ["lowerBound"] = lowerBound.ToWire(), ["maxLeverage"] = maxLeverage };

    private static JsonObject Pair(Market market) => new()
    {
        ["tokens"] = new JsonArray(market.Base.Index, market.Quote.Index),
        ["name"] = market.Coin,
        ["index"] = market.Asset - Market.FirstSpotAsset,
        ["isCanonical"] = !market.Coin.StartsWith('@'),
    };

    private static JsonObject Token(Token token) => new()
    {
        ["name"] = token.Name,
        ["szDecimals"] = token.SizeDecimals,
        ["weiDecimals"] = token.WeiDecimals,
        ["index"] = token.Index,
        ["tokenId"] = HyperliquidAccount.Digits($"token {token.Name}", 16),
        ["isCanonical"] = token.Name is Listing.Usdc or "PURR",
        ["evmContract"] = null,
        ["fullName"] = null,
        ["deployerTradingFeeShare"] = "0.0",
    };
}
