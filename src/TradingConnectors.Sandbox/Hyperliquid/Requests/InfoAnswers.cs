using System.Text.Json.Nodes;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>The answer to each type of info request.</summary>
internal sealed class InfoAnswers(ExchangeState state)
{
    private const int FillsPerAnswer = 2000;
    private const int RowsPerAnswer = 500;

    public JsonNode? Answer(string type, JsonInput request)
    {
        var arguments = new Arguments(state, request);
        return type switch
        {
            "meta" => ListingShapes.Meta(state.Listing, arguments.Dex),
            "allPerpMetas" => state.Listing.Dexes.ToJsonArray(dex => ListingShapes.Meta(state.Listing, dex)),
            "spotMeta" => ListingShapes.SpotMeta(state.Listing),
            "perpDexs" => state.Listing.Dexes.ToJsonArray(ListingShapes.Dex),
            "outcomeMeta" => new JsonObject { ["outcomes"] = new JsonArray(), ["questions"] = new JsonArray() },
            "metaAndAssetCtxs" => new JsonArray(ListingShapes.Meta(state.Listing, arguments.Dex), Contexts(state.Listing.Perpetuals(arguments.Dex))),
            "spotMetaAndAssetCtxs" => new JsonArray(ListingShapes.SpotMeta(state.Listing), Contexts(state.Listing.SpotMarkets)),
            "allMids" => MarketShapes.Mids(state.Listing, arguments.Dex),
            "l2Book" => arguments.KnownMarket is { } market ? MarketShapes.Book(market, arguments.BookView, state.Now) : null,
            "recentTrades" => arguments.Market.Tape.Recent.NewestFirst().ToJsonArray(MarketShapes.Trade),
            "candleSnapshot" => Candles(request["req"]),
            "fundingHistory" => FundingHistory(arguments),
            "predictedFundings" => state.Listing.Perpetuals(state.Listing.Dexes[0]).ToJsonArray(market => MarketShapes.PredictedFunding(market, state.Now)),
            "perpsAtOpenInterestCap" => new JsonArray(),
            "exchangeStatus" => new JsonObject { ["specialStatuses"] = null, ["time"] = state.Now },
            _ => AboutAccount(type, request, arguments, arguments.Account),
        };
    }

    private static IEnumerable<Fill> Page(Arguments arguments, History<Fill> fills) => arguments.Within(fills, fill => fill.Trade.Time).Take(FillsPerAnswer);

    private JsonNode? AboutAccount(string type, JsonInput request, Arguments arguments, Account account) => type switch
    {
        "clearinghouseState" => BalanceShapes.Clearinghouse(account, arguments.Dex, state.Now),
        "spotClearinghouseState" => BalanceShapes.Spot(account, state.Listing),
        "activeAssetData" => BalanceShapes.ActiveAsset(account, arguments.Perpetual),
        "openOrders" => OrderShapes.Open(account, arguments.Dex, OrderShapes.Brief),
        "frontendOpenOrders" => OrderShapes.Open(account, arguments.Dex, OrderShapes.Detailed),
        "orderStatus" => OrderShapes.LookUp(account.Orders.Find(request["oid"].OrderKey())),
        "historicalOrders" => account.Orders.Changes.NewestFirst().ToJsonArray(OrderShapes.DetailedChange),
        "userFills" => FillShapes.Fills(account.Fills.NewestFirst().Take(FillsPerAnswer), arguments.Aggregates),
        "userFillsByTime" => FillShapes.Fills(Page(arguments, account.Fills), arguments.Aggregates),
        "userTwapSliceFills" => account.TwapFills.NewestFirst().ToJsonArray(FillShapes.Slice),
        "userTwapSliceFillsByTime" => Page(arguments, account.TwapFills).ToJsonArray(FillShapes.Slice),
        "twapHistory" => account.TwapHistory.NewestFirst().ToJsonArray(TwapShapes.Change),
        "userFunding" => arguments.Within(account.Fundings, payment => payment.Time, needsStart: false).Take(RowsPerAnswer).ToJsonArray(BalanceShapes.FundingUpdate),
        "userNonFundingLedgerUpdates" => arguments.Within(account.Deposit > 0 ? [state.Start] : Array.Empty<long>(), time => time, needsStart: false)
            .ToJsonArray(time => BalanceShapes.DepositUpdate(account, time)),
        "userFees" => UserShapes.Fees(state.Options.Hyperliquid),
        "userRateLimit" => UserShapes.RateLimit(account, state.RequestCap(account)),
        "userRole" => UserShapes.Role(state, account.Address),
        "userAbstraction" => account.IsUnified ? "unifiedAccount" : "default",
        "extraAgents" => state.Registry.NamedAgentsOf(account, state.Now).ToJsonArray(UserShapes.Agent),
        "subAccounts" => UserShapes.SubAccounts(state, account),
        "maxBuilderFee" => (int)(account.Builders.GetValueOrDefault(request["builder"].Address()) * 100_000),
        _ => throw new MalformedRequestException(),
    };

    private JsonArray Contexts(IEnumerable<Market> markets) => MarketShapes.Contexts(markets, state.Now);

    private JsonArray FundingHistory(Arguments arguments)
    {
        var market = arguments.Perpetual;
        return arguments.Within(state.HistoryOf(market).Funding(state.Now), row => row.Time).Take(RowsPerAnswer).ToJsonArray(row => MarketShapes.Funding(market, row));
    }

    private JsonArray Candles(JsonInput request)
    {
        var arguments = new Arguments(state, request);
        var (interval, market) = (arguments.Interval, arguments.Market);
        var (start, end) = (request["startTime"].Unsigned(), request.Optional("endTime")?.Unsigned() ?? ulong.MaxValue);
        return state.HistoryOf(market).Candles(interval, long.CreateSaturating(start), long.CreateSaturating(end)).ToJsonArray(candle => MarketShapes.Candle(market, interval, candle));
    }
}
