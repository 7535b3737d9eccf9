namespace TradingConnectors.Sandbox.Tests;

/// <summary>A valid request of every kind that the sandbox's Hyperliquid side takes.</summary>
internal static class HyperliquidSamples
{
    public static JsonObject[] Queries(string user) =>
    [
        .. Plain("allPerpMetas spotMeta perpDexs outcomeMeta spotMetaAndAssetCtxs predictedFundings perpsAtOpenInterestCap exchangeStatus", new { }),
        .. Plain("meta metaAndAssetCtxs allMids", new { dex = "xyz" }),
        .. Plain("l2Book", new { coin = "ETH", nSigFigs = 5, mantissa = 2 }),
        .. Plain("recentTrades fundingHistory", new { coin = "ETH", startTime = 1 }),
        .. Plain("candleSnapshot", new { req = new { coin = "ETH", interval = "1m", startTime = 1, endTime = 1_800_000_000_000 } }),
        .. Plain("clearinghouseState openOrders frontendOpenOrders", new { user, dex = "" }),
        .. Plain("spotClearinghouseState historicalOrders userFills userTwapSliceFills twapHistory userFees userRateLimit userRole userAbstraction extraAgents subAccounts", new { user }),
        .. Plain("userFillsByTime userTwapSliceFillsByTime userFunding userNonFundingLedgerUpdates", new { user, startTime = 1, endTime = 1_800_000_000_000, aggregateByTime = true }),
        .. Plain("activeAssetData", new { user, coin = "ETH" }),
        .. Plain("orderStatus", new { user, oid = Cloid }),
        .. Plain("orderStatus", new { user, oid = 1 }),
        .. Plain("maxBuilderFee", new { user, builder = user }),
    ];

    public static JsonObject[] Subscriptions(string user) =>
    [
        .. Plain("spotAssetCtxs allDexsAssetCtxs", new { }),
        .. Plain("assetCtxs allMids", new { dex = "xyz" }),
        .. Plain("bbo trades activeAssetCtx", new { coin = "ETH" }),
        .. Plain("l2Book", new { coin = "ETH", nSigFigs = 5, mantissa = 2, fast = true }),
        .. Plain("candle", new { coin = "ETH", interval = "1m" }),
        .. Plain("orderUpdates userEvents userFills userFundings userTwapSliceFills userTwapHistory userHistoricalOrders allDexsClearinghouseState spotState", new { user }),
        .. Plain("clearinghouseState openOrders twapStates", new { user, dex = "" }),
        .. Plain("activeAssetData", new { user, coin = "ETH" }),
    ];

    public static JsonObject[] Actions(string other, long nonce) =>
    [
        Orders("na", Buy(0.1m, 2900).Named()),
        Orders("na", Buy(0.1m, 3100, "Ioc"), Sell(0.1m, 3300, "Alo")),
        Orders("na", Sell(0.1m, 2900, "Ioc").ReduceOnly()),
        Orders("na", Buy(100, 0.21m, "Gtc", Purr), Sell(100, 0.3m, "Gtc", Purr)),
        Orders("na", Buy(1, 410, "Ioc", Tsla)),
        Orders("na", Buy(0.1m, 3600).Trigger("sl", 3500, isMarket: false)),
        Orders("na", Buy(0.1m, 3100)).With("builder", Node(new { b = other, f = 10 })),
        Orders("normalTpsl", Buy(0.1m, 3100), Sell(0.1m, 2400).ReduceOnly().Trigger("sl", 2500), Sell(0.1m, 3400).ReduceOnly().Trigger("tp", 3500)),
        Orders("positionTpsl", Sell(0, 2400).ReduceOnly().Trigger("sl", 2500)),
        Node(new { type = "cancel", cancels = new[] { new { a = Eth, o = 1 } } }),
        Node(new { type = "cancelByCloid", cancels = new[] { new { asset = Eth, cloid = Cloid } } }),
        Node(new { type = "modify", oid = Cloid, order = Buy(0.2m, 2800).Named() }),
        Node(new { type = "batchModify", modifies = new[] { new { oid = Cloid, order = Buy(0.2m, 2800).Named() } } }),
        Node(new { type = "updateLeverage", asset = Sol, isCross = false, leverage = 5 }),
        Node(new { type = "updateIsolatedMargin", asset = Tsla, isBuy = true, ntli = 1_000_000 }),
        Node(new { type = "scheduleCancel", time = nonce + 60_000 }),
        Node(new { type = "twapOrder", twap = new { a = Eth, b = true, s = "1", r = false, m = 5, t = true } }),
        Node(new { type = "twapCancel", a = Eth, t = 1 }),
        Node(new { type = "setReferrer", code = "CODE" }),
        Node(new { type = "noop" }),
        Node(new { type = "approveAgent", signatureChainId = "0x1", hyperliquidChain = "Testnet", agentAddress = $"0x{nonce:x40}", agentName = $"bot valid_until {nonce + 60_000}", nonce }),
        Node(new { type = "approveBuilderFee", signatureChainId = "0x1", hyperliquidChain = "Testnet", maxFeeRate = "0.05%", builder = other, nonce }),
    ];

    private static IEnumerable<JsonObject> Plain(string types, object arguments) => types.Split(' ').Select(type => Node(arguments).With("type", type));

    private static JsonObject Orders(string grouping, params JsonObject[] orders) => Node(new { type = "order", orders, grouping });
}
